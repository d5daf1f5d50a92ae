"""The server's own IRIs."""

import re
from urllib.parse import quote

from flask import request
from werkzeug.exceptions import BadRequest

from endpoint.server.service import current_service

_AUTHORITY = re.compile(r"([a-z0-9._~-]+|\[[0-9a-f:.]+\])(:[0-9]+)?")


def own_origin() -> str:
    """The scheme, host and port that the request was sent to."""
    # `request.host` is empty for a name with "_", as containers often have.
    authority = request.headers.get("Host", request.host).lower()
    if not _AUTHORITY.fullmatch(authority):
        raise BadRequest("the Host header is malformed")
    return f"{request.scheme}://{authority}"


def own_url(path: str) -> str:
    """The URL by which clients know a path of this application."""
    root = current_service().settings.base_url or own_origin() + quote(request.root_path)
    return root.rstrip("/") + quote(path, safe="/:@!$&'()*+,;=")
