"""Regular languages: patterns and language ranges in, sets of words that can be counted out."""
