"""Keeps the cyclic garbage collector from walking millions of new objects in vain."""

import gc

_MANY_OBJECTS = 100_000


class Uncollected:
    """Pauses the collector for a `with` block."""

    def __enter__(self) -> None:
        self._was_enabled = gc.isenabled()
        if self._was_enabled:  # Otherwise this could undo the `enable` of another thread, for good.
            gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_enabled:
            if gc.get_count()[0] > _MANY_OBJECTS and not gc.get_freeze_count():
                gc.freeze()  # With the next line, this makes them old without a look at each.
                gc.unfreeze()
            gc.enable()
