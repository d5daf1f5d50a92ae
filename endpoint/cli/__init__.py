"""The `eremite` command: arguments in; results, messages and an exit status out.

Each command is one module, listed in `commands.py` and imported only when it is called.
"""

import atexit
import gc
import os
import sys

__all__ = ["main"]


def main() -> None:
    """Run the command in `sys.argv`, and end the process."""
    # Nearly all that a command allocates lives to its end, so the collector would find nothing.
    gc.disable()
    try:
        from endpoint.cli.program import Program

        program = Program()
        status = program.run(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
    # `program` still holds the ontology. Freeing its objects one by one could take seconds.
    atexit._run_exitfuncs()
    os._exit(status)
