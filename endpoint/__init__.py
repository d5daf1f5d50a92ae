"""The ways in: HTTP and the command line."""

TYPE_CHECKING = False  # The command line starts here, and importing `typing` takes time.
if TYPE_CHECKING:
    from endpoint.server.app import create_app

__all__ = ["create_app"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import Flask only for those who serve."""
        if name != "create_app":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from endpoint.server.app import create_app

        return create_app
