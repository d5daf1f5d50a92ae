"""Containers of integers that compile to flat arrays. All bit packing is in here."""
