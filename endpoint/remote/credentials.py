"""Credentials for another store. They come from the environment, where `ps` does not show them."""

import os
from base64 import b64encode

from reasoner.errors import InputError


def authorization(prefix: str) -> str | None:
    """The Authorization header for PREFIX_TOKEN, or else for PREFIX_USER and PREFIX_PASSWORD."""
    token, user, password = (os.environ.get(f"{prefix}_{n}") for n in ("TOKEN", "USER", "PASSWORD"))
    if token and (user or password):
        raise InputError(f"set either {prefix}_TOKEN, or {prefix}_USER and {prefix}_PASSWORD")
    if token:
        token = token.strip()
        # The HTTP library would put the whole header into its own complaint.
        if not (token.isascii() and token.isprintable()):
            raise InputError(f"{prefix}_TOKEN has a character that a header cannot carry")
        return f"Bearer {token}"
    if user or password:
        return "Basic " + b64encode(os.fsencode(f"{user or ''}:{password or ''}")).decode()
    return None
