"""From the words of a command line to an exit status."""

from __future__ import annotations

import _thread
import gc
import sys
from contextlib import nullcontext, suppress

from endpoint.cli import status
from endpoint.cli.commands import COMMANDS, SERVICES
from endpoint.cli.console import Console
from endpoint.cli.invocation import Invocation
from endpoint.cli.parser import Parser, UsageError
from reasoner.budget import Budget
from reasoner.errors import EremiteError, InconsistentOntologyError, LimitError

_RECURSION_LIMIT = 30_000
_STACK_BYTES = 64 << 20

_OVERVIEW = """\
usage: eremite COMMAND [ARGUMENTS]

OWL 2 reasoning, and a SPARQL 1.1 endpoint whose answers follow from it.

commands:
{commands}

examples:
  eremite serve pizza.owl
  eremite classify pizza.owl -o hierarchy.ttl

`eremite COMMAND --help` describes a command. `eremite --version` prints the version.
Exit status: 0 success or yes, 1 no, 2 bad input or usage, 3 a limit was reached."""


class Program:
    """One run of `eremite`."""

    def __init__(self) -> None:
        self._console = Console()
        self._name = "eremite"
        self._call: Invocation | None = None

    def run(self, words: list[str]) -> int:
        """Do what the words ask, and flush the results. Every failure becomes a message."""
        try:
            code = self._dispatch(words)
            sys.stdout.flush()
        except BrokenPipeError:
            return status.BROKEN_PIPE
        except (Exception, KeyboardInterrupt) as error:
            code, message = self._diagnose(error)
            with suppress(OSError, ValueError):
                self._console.say(f"eremite: {message}")
                sys.stdout.flush()
        return code

    def _dispatch(self, words: list[str]) -> int:
        match words:
            case []:
                self._console.say(_overview())
                return status.BAD_INPUT
            case ["-h" | "--help", *_] | ["help"]:
                self._console.print(_overview())
            case ["--version"]:
                from importlib.metadata import version

                self._console.print(f"eremite {version('eremite')}")
            case ["help", name]:
                return self._command(name, ["--help"])
            case [name, *rest]:
                return self._command(name, rest)
        return status.YES

    def _command(self, name: str, words: list[str]) -> int:
        if name not in COMMANDS:
            from difflib import get_close_matches

            hint = "".join(f" Did you mean {c}?" for c in get_close_matches(name, COMMANDS, 1))
            raise UsageError(f"there is no command {name!r}.{hint}")
        self._name += f" {name}"
        command = __import__(f"endpoint.cli.{name}", fromlist=["run"])
        parser = Parser(name, command.HELP)
        command.declare(parser)
        try:
            arguments = parser.read(words)
        except SystemExit:  # The help has been printed.
            return status.YES
        call = self._call = Invocation(arguments, self._console)
        _make_room_for_nesting()
        if name in SERVICES:
            gc.enable()
            return int(command.run(call))

        budget = Budget(arguments.timeout, arguments.max_memory)
        watched = arguments.timeout or arguments.max_memory or self._console.shows_progress
        if watched:
            from endpoint.cli.watchdog import watching
        try:
            with budget, watching(budget, self._console) if watched else nullcontext():
                try:
                    return int(command.run(call))
                except InconsistentOntologyError as error:
                    raise call.explained(error) from None
        finally:
            call.report_omissions()
            if arguments.stats:
                from endpoint.cli.statistics import statistics_lines

                self._console.say("\n".join(statistics_lines(budget)))

    def _diagnose(self, error: BaseException) -> tuple[int, str]:
        match error:
            case UsageError():
                return status.BAD_INPUT, f"{error}\nSee `{self._name} --help`."
            case InconsistentOntologyError():
                return status.NO, str(error)
            case LimitError():
                return status.LIMIT, "\n".join([str(error), *getattr(error, "__notes__", ())])
            case MemoryError():
                return status.LIMIT, "the machine has no more memory"
            case EremiteError():
                return status.BAD_INPUT, str(error)
            case OSError():
                place = f"{error.filename}: " if error.filename else ""
                return status.BAD_INPUT, place + (error.strerror or str(error))
            case RecursionError():
                return status.BAD_INPUT, "the input is nested too deeply"
            case KeyboardInterrupt():
                return status.INTERRUPTED, "interrupted"
        if self._call is not None and self._call.arguments.verbose:
            from traceback import format_exception

            details = "".join(format_exception(error)).rstrip()
        else:
            details = f"{type(error).__name__}: {error}\nWith --verbose, it shows where."
        return status.INTERNAL_ERROR, f"internal error, a fault of Eremite:\n{details}"


def _overview() -> str:
    lines = [f"  {name:<13}{summary}" for name, summary in COMMANDS.items()]
    return _OVERVIEW.format(commands="\n".join(lines))


def _make_room_for_nesting() -> None:
    """An expression nested 1,000 deep takes several frames a level, in any thread."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
    _thread.stack_size(_STACK_BYTES)
    if sys.platform == "linux":
        import resource

        # Linux lets the main thread's stack grow up to the limit that holds at the time.
        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        if 0 <= soft < _STACK_BYTES:
            wanted = _STACK_BYTES if hard < 0 else min(hard, _STACK_BYTES)
            resource.setrlimit(resource.RLIMIT_STACK, (wanted, hard))
