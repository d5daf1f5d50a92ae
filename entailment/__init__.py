"""SPARQL under an entailment regime: queries in, solutions out."""
