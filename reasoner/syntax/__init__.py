"""Documents to axioms, and back."""
