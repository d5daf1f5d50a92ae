"""OWL 2 DL reasoning: documents in, entailments out."""
