"""The reasoner's questions: entities and axioms in, tests on numbers, entities out."""
