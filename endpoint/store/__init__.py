"""The durable store: a folder that keeps the asserted quads in SQLite, terms exactly as written."""

from endpoint.store.database import StoreError
from endpoint.store.documents import merge_documents
from endpoint.store.store import Store

__all__ = ["Store", "StoreError", "merge_documents"]
