"""`/health`, for load balancers and for scripts that wait."""

from time import monotonic

from flask import Blueprint, Response, jsonify

from endpoint.server.service import current_service

blueprint = Blueprint("health", __name__)


@blueprint.get("/health")
def health() -> Response:
    """Never waits, and tells nothing about the data, so it needs no token."""
    service = current_service()
    start = service.start
    if service.is_ready:
        response = jsonify(status="ready")
    else:
        response = jsonify(
            status="starting",
            phase=start.phase or "start",
            done=start.done,
            total=start.total or None,
            seconds=round(monotonic() - service.created, 1),
        )
        response.status_code = 503
        response.headers["Retry-After"] = "1"
    response.cache_control.no_store = True
    return response
