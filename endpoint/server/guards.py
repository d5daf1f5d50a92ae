"""Who may ask, and who may write."""

import hashlib
import hmac
from urllib.parse import urlsplit

from flask import Request, Response
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, Unauthorized

from endpoint.server.addresses import own_origin
from endpoint.server.settings import Settings, authority_host, is_loopback


def check_host(request: Request, settings: Settings) -> None:
    """Refuse a page whose own domain name has been made to point at this machine."""
    if "Host" not in request.headers:
        return
    if not settings.allow_hosts and not is_loopback(request.environ.get("SERVER_NAME", "")):
        return
    host = authority_host(request.headers["Host"])
    if not is_loopback(host) and not {host, "*"} & settings.public_hosts:
        raise Forbidden(
            f"this server does not answer to the host {host!r}: "
            "use localhost, or add the name with --allow-host"
        )


def check_token(request: Request, token: str) -> None:
    """Ask for the token, as a Bearer token or as the password of any user."""
    credentials = request.authorization
    offered = None
    if credentials is not None and credentials.type == "basic":
        offered = (credentials.password or "").encode()
    elif credentials is not None and credentials.type == "bearer":
        # From the raw header, since the parser takes a token with "=" in it for parameters.
        offered = request.headers["Authorization"][len("Bearer") :].strip().encode("latin-1")
    # Digests are compared, so that the time does not tell the length either.
    if offered is None or not hmac.compare_digest(_digest(offered), _digest(token.encode())):
        raise Unauthorized(
            ("a token is needed" if offered is None else "the token is wrong")
            + ": send it as a Bearer token, or as the password of Basic authentication",
            www_authenticate=[
                WWWAuthenticate(scheme, {"realm": "Eremite endpoint"})
                for scheme in ("basic", "bearer")
            ],
        )


def check_write(request: Request, settings: Settings) -> None:
    """Refuse all but a program or a page of this server, with the token if there is one."""
    if not settings.writable:
        raise Forbidden("this server is read-only: start it with --writable to allow updates")
    if _is_cross_origin(request, settings):
        raise Forbidden("a web page of another origin may not write")
    if settings.token is not None:
        check_token(request, settings.token)
    elif not _is_local(request):
        raise Forbidden("without a token, this server takes writes only from its own machine")


def allow_reading_across_origins(request: Request, response: Response, settings: Settings) -> None:
    """Add the CORS headers. A query may be a POST; `check_write` stops the POSTs that write."""
    origins = settings.cors_origins
    if "*" not in origins:
        response.vary.add("Origin")
        if request.origin not in origins:
            return
    response.access_control_allow_origin = "*" if "*" in origins else request.origin
    if request.method == "OPTIONS":
        may_post = request.blueprint == "sparql"
        response.headers.update(
            {
                "Access-Control-Allow-Methods": "GET, HEAD, POST" if may_post else "GET, HEAD",
                "Access-Control-Allow-Headers": "Accept, Authorization, Content-Type, "
                "X-Requested-With",
                "Access-Control-Max-Age": "3600",
            }
        )


def _is_local(request: Request) -> bool:
    """A proxy on this machine has a loopback address too, but it passes on a public name."""
    host = authority_host(request.headers.get("Host", "localhost"))
    return is_loopback(request.remote_addr or "") and is_loopback(host)


def _is_cross_origin(request: Request, settings: Settings) -> bool:
    """Browsers set these headers, even for a plain form, and a page cannot change them."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    page = request.origin or request.referrer
    own = (own_origin(), settings.base_url or own_origin())
    try:
        return page is not None and urlsplit(page)[:2] not in [urlsplit(url)[:2] for url in own]
    except ValueError:
        return True


def _digest(secret: bytes) -> bytes:
    return hashlib.sha256(secret).digest()
