"""`/`: the files of the web page. They hold no data, so they are served while the rest loads."""

from pathlib import Path

from flask import Blueprint, Response, send_from_directory

blueprint = Blueprint("page", __name__)

_FOLDER = Path(__file__).resolve().parent.parent / "page"
# The system's own table may have a wrong type for scripts, which a browser would then refuse.
_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
}
_POLICY = "; ".join(
    [
        "default-src 'none'",
        *(f"{kind}-src 'self'" for kind in ("script", "style", "img", "connect")),
        *(f"{use} 'none'" for use in ("base-uri", "form-action", "frame-ancestors")),
        "require-trusted-types-for 'script'",
    ]
)


@blueprint.get("/")
def index() -> Response:
    return file("index.html")


@blueprint.get("/page/<path:name>")
def file(name: str) -> Response:
    response = send_from_directory(_FOLDER, name, mimetype=_TYPES.get(Path(name).suffix))
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["Referrer-Policy"] = "same-origin"
    return response
