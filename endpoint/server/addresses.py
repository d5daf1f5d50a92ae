"""The server's own IRIs."""

from urllib.parse import quote

from flask import request

from endpoint.server.service import current_service


def own_url(path: str) -> str:
    """The URL by which clients know a path of this application."""
    root = current_service().settings.base_url or request.root_url
    return root.rstrip("/") + quote(path, safe="/:@!$&'()*+,;=")
