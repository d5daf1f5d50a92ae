"""Arithmetic: number restrictions in, whether they can all be met out.

No individual or value is listed, so a cardinality of a million costs no more than one of two.
"""
