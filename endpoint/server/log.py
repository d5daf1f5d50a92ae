"""One line a request."""

import logging
from urllib.parse import quote

logger = logging.getLogger("eremite.server")


def log_request(
    client: str | None, method: str, path: str, status: int, size: int, seconds: float
) -> None:
    """Headers and the query string are left out, since they may hold secrets."""
    action = f"{quote(method[:20])} {quote(path[:200], errors='replace')}"
    logger.info("%s %s %d %d B %.0f ms", client or "-", action, status, size, seconds * 1000)
