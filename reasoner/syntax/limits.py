"""Bounds on input, well above real use. Below them, time and memory grow in proportion."""

from typing import Final

MAX_DOCUMENT_BYTES: Final = 4 << 30
MAX_DOWNLOAD_BYTES: Final = 1 << 30
MAX_DOWNLOAD_SECONDS: Final = 300.0
MAX_DOWNLOADS: Final = 1000
"""For one load, since a server can make up imports without end."""

MAX_COMPRESSION_RATIO: Final = 400
"""N-Triples compress about 50 times; deflate allows 1,000."""
MAX_ENTITY_RATIO: Final = 20
"""How many times longer XML entities may make a document."""
MAX_IRI_RATIO: Final = 100
"""How many times longer than a document its distinct IRIs may be."""
FREE_EXPANSION_BYTES: Final = 16 << 20
"""Below this size no ratio counts."""
MAX_ENTITY_NESTING: Final = 40
MAX_REFERRING_ENTITIES: Final = 1000

MAX_NESTING: Final = 2500
"""Of class expressions and data ranges."""
MAX_ANNOTATION_NESTING: Final = 100
MAX_JSON_NESTING: Final = 1200
MAX_REFERRING_TERMS: Final = 500
MAX_CONTEXT_TERMS: Final = 5_000_000
"""The number of contexts in JSON-LD, times the size of the largest."""
MAX_SHARED_PARTS: Final = 5_000_000
"""How many parts may be added by writing out the blank nodes that expressions share."""
