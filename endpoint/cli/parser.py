"""The argument parser.

It is argparse's, since importing click takes twice as long as starting Python.
"""

from __future__ import annotations

import argparse
from argparse import ArgumentParser, HelpFormatter, Namespace, RawDescriptionHelpFormatter
from typing import NoReturn

from reasoner.errors import InputError

# Our help is in English, and argparse's search for translations of its own words slows every start.
vars(argparse)["_"] = str


class UsageError(InputError):
    """The arguments are malformed, or do not fit together."""


class Parser(ArgumentParser):
    """Reads the arguments of one command."""

    def __init__(self, command: str, text: str) -> None:
        description, heading, examples = text.partition("\nexamples:")
        super().__init__(
            prog=f"eremite {command}",
            description=description,
            epilog=heading + examples,
            formatter_class=_formatter,
            allow_abbrev=False,
        )
        self.set_defaults(timeout=None, max_memory=None, stats=False, needs_input=False)
        self.set_defaults(remote_timeout=None, output=None, to=None, store=None, iris=False)
        self.add_argument(
            "-v", "--verbose", action="store_true", help="list all that was set aside or guessed"
        )

    def read(self, words: list[str]) -> Namespace:
        """Parse the words. Options may stand between the files."""
        # The general way formats the whole usage first, so it is kept for where it is needed.
        arguments, rest = self.parse_known_args(words)
        if rest:
            arguments = self.parse_intermixed_args(words)
        if arguments.needs_input and not arguments.files and not arguments.stores:
            self.error("the following arguments are required: FILE")
        return arguments

    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def _formatter(prog: str) -> HelpFormatter:
    # Left to find the width itself, argparse imports shutil and three compression libraries.
    return RawDescriptionHelpFormatter(prog, max_help_position=28, width=80)
