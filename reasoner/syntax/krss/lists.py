"""Text to nested lists of symbols."""

from __future__ import annotations

import re
from typing import NoReturn

from reasoner.budget import current_budget
from reasoner.errors import InputError
from reasoner.syntax.limits import MAX_NESTING
from reasoner.syntax.structure import lexical

_TOKEN = re.compile(
    r"""\s++ | ;[^\n]*+ | \#\|.*?\|\#
    | (?P<unclosed> \#\| )
    | (?P<token> [()] | "[^"]*+" | (?>(?: [^\s();|"]++ | \|[^|]*+\| )+) )
    | (?P<stray> . )""",
    re.VERBOSE | re.DOTALL,
)


class Misplaced(Exception):
    """An error at an offset of the text."""

    def __init__(self, reason: str, offset: int) -> None:
        self.reason = reason
        self.offset = offset


class Node:
    """A symbol, or a list if `symbol` is empty."""

    __slots__ = ("items", "offset", "symbol")

    def __init__(self, offset: int, symbol: str = "") -> None:
        self.offset = offset
        self.symbol = symbol
        self.items: list[Node] = []

    def word(self) -> str:
        """The symbol as a keyword, whose case does not matter."""
        return self.symbol.lower()

    def operator(self) -> str:
        """The keyword that starts the list."""
        return self.items[0].word() if self.items else ""

    def members(self) -> list[Node]:
        """The items of a list. A symbol counts as a list of one, and `nil` as one of none."""
        if self.word() == "nil":
            return []
        return [self] if self.symbol else self.items

    def arguments(self, least: int, most: int | None) -> list[Node]:
        """The items after the operator, of which there must be so many."""
        arguments = self.items[1:]
        if len(arguments) < least:
            reason = f"expected {least} arguments of {self.operator()}, but found {len(arguments)}"
            raise Misplaced(reason, self.offset)
        if most is not None and len(arguments) > most:
            arguments[most].refuse(f"the end of ({self.operator()} ...)")
        return arguments

    def number(self) -> int:
        try:
            return lexical.cardinality(self.symbol)
        except InputError:
            self.refuse("a non-negative integer")

    def refuse(self, expected: str) -> NoReturn:
        found = self.symbol or (f"({self.operator()} ...)" if self.items else "()")
        raise Misplaced(f"expected {expected}, but found {lexical.shown(found)}", self.offset)


def parse(text: str) -> list[Node]:
    """The outermost lists."""
    stack = [Node(0)]
    budget = current_budget()
    for count, match in enumerate(_TOKEN.finditer(text)):
        if count % 4096 == 0:
            budget.check()
        token = match["token"]
        if token is None:
            if match.lastgroup:
                closing = match[0][::-1]
                reason = f"expected a {closing} to close this, but found {lexical.END_OF_TEXT}"
                raise Misplaced(reason, match.start())
        elif token == "(":
            stack.append(Node(match.start()))
            stack[-2].items.append(stack[-1])
            if len(stack) > MAX_NESTING + 1:
                raise Misplaced(lexical.TOO_DEEP, match.start())
        elif token != ")":
            stack[-1].items.append(Node(match.start(), token))
        elif len(stack) > 1:
            stack.pop()
        else:
            raise Misplaced("expected a statement, but found a ')' too many", match.start())
    if len(stack) > 1:
        reason = f"expected a ')' to close this statement, but found {lexical.END_OF_TEXT}"
        raise Misplaced(reason, stack[1].offset)
    return stack[0].items
