"""Other triple stores: getting and replacing their graphs by the Graph Store Protocol."""

from endpoint.remote.client import RemoteError
from endpoint.remote.graphs import Target, read_store

__all__ = ["RemoteError", "Target", "read_store"]
