"""Parse trees of expressions, as algebra."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final

from entailment.sparql.algebra.expressions import Aggregate, Arithmetic, Call, Exists, Expression
from entailment.sparql.algebra.patterns import hidden
from entailment.sparql.syntax.grammar import Node, parse, split
from entailment.sparql.syntax.source import Source
from entailment.sparql.syntax.tokens import Token
from reasoner.owl import Literal
from reasoner.owl.vocabulary import XSD_STRING

_OPERATORS: Final = {
    "UnaryNot": "!",
    "UnaryPlus": "+",
    "UnaryMinus": "-",
}
_SYNONYMS: Final = {"URI": "IRI", "ISURI": "ISIRI"}


class ExpressionReader:
    """Reads the expressions of one clause.

    Where aggregates are allowed, each becomes a hidden variable, and is noted in `aggregates`.
    """

    def __init__(
        self,
        source: Source,
        exists: Callable[[Token], Exists],
        aggregates: dict[Aggregate, str] | None = None,
    ) -> None:
        self._source, self._exists, self._aggregates = source, exists, aggregates

    def read(self, tree: Node | Token) -> Expression:
        if isinstance(tree, Token):
            if tree.kind != "expression":
                return self._source.term(tree)
            for sign in "||", "&&":
                if any(token.kind == sign for token in tree.items):
                    return Call(sign, self._all(split(tree, sign, self._source)))
            return self.read(parse("Expression", tree.items, tree, self._source))
        family, _, name = tree.name.partition("_")
        if family == "Aggregate":
            return self._aggregate(name.upper(), tree)
        if family == "Builtin":
            return self._built_in(name.upper(), tree)
        if family == "Function":
            # An unknown function is an error in each solution, as is DISTINCT in a known one.
            function = self._source.iri(tree["iri"])
            return Call(function, () if tree.get("distinct") else self._all(tree.get("expr", [])))
        operands = self._all(tree["expr"], tree.get("other", []))
        if family in ("AdditiveExpression", "MultiplicativeExpression"):
            return Arithmetic(tuple(tree["op"]), operands)
        if tree.get("op") == "NOT IN":
            return Call("!", (Call("IN", operands),))
        return Call(_OPERATORS.get(family) or tree["op"], operands)

    def variable(self, token: Token) -> str:
        if token.kind != "variable":
            raise self._source.error("expected one variable and nothing else", token.start)
        return self._source.iri(token)

    def _all(self, *fields: Any) -> tuple[Expression, ...]:
        trees = [tree for field in fields for tree in (field if type(field) is list else [field])]
        if trees and isinstance(trees[-1], Token) and trees[-1].kind == "operands":
            trees[-1:] = split(trees[-1], ",", self._source)
        return tuple(map(self.read, trees))

    def _built_in(self, name: str, tree: Node) -> Expression:
        if name in ("EXISTS", "NOTEXISTS"):
            exists = self._exists(tree["graph"])
            return exists if name == "EXISTS" else Call("!", (exists,))
        if name == "BOUND":
            return Call(name, (self.variable(tree["arg"]),))
        name, arguments = _SYNONYMS.get(name, name), self._all(*tree.values())
        if name == "IRI":
            arguments += (Literal(self._source.base or ""),)
        return Call(name, arguments)

    def _aggregate(self, name: str, tree: Node) -> str:
        if self._aggregates is None:
            reason = "an aggregate belongs in SELECT, HAVING or ORDER BY, and not inside another"
            raise self._source.error(reason, tree.start)
        inner = ExpressionReader(self._source, self._exists)
        argument = None if tree["vars"] == "*" else inner.read(tree["vars"])
        separator = self._source.term(tree["separator"]) if "separator" in tree else Literal(" ")
        if not isinstance(separator, Literal) or separator.datatype != XSD_STRING:
            raise self._source.error("SEPARATOR takes a plain string", tree["separator"].start)
        aggregate = Aggregate(name, argument, bool(tree["distinct"]), separator.lexical)
        return self._aggregates.setdefault(aggregate, hidden(str(self._source.number())))
