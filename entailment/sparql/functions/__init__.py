"""The operators and functions of SPARQL 1.1 Query, section 17: terms in, a term out."""
