"""Update requests as algebra: SPARQL 1.1 Update, section 3."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import cast

from entailment.sparql.algebra.base import Pattern
from entailment.sparql.algebra.patterns import BGP, GraphPattern, Join, group
from entailment.sparql.algebra.requests import (
    Clear,
    Create,
    DatasetClause,
    Load,
    Modify,
    Operation,
    QuadPattern,
    Transfer,
)
from entailment.sparql.syntax.grammar import Node, parse
from entailment.sparql.syntax.patterns import PatternReader
from entailment.sparql.syntax.source import Source
from entailment.sparql.syntax.tokens import Token
from entailment.sparql.syntax.triples import Cursor, TriplesReader
from reasoner.owl import Literal


def read_operations(source: Source) -> Iterator[Operation]:
    tokens, start = source.root.items, 0
    for end in [*(i for i, token in enumerate(tokens) if token.kind == ";"), len(tokens)]:
        words = source.after_prologue(tokens[start:end])
        if not words and end < len(tokens):
            raise source.expected("an update before it", tokens[end], source.root)
        if words:
            with source.uncounted_if([token.text for token in words[1:]] == ["DATA", "{"]):
                yield _operation(parse("Update1", words, source.root, source), source)
        start = end + 1


def dataset_clause(clauses: Sequence[Node], source: Source) -> DatasetClause | None:
    """The graphs of FROM or USING clauses."""
    default = [source.iri(clause["default"]) for clause in clauses if "default" in clause]
    named = [source.iri(clause["named"]) for clause in clauses if "named" in clause]
    return DatasetClause(default, named) if clauses else None


def _operation(tree: Node, source: Source) -> Operation:
    def graph(name: Token | str | None) -> str | None:
        return source.iri(name) if isinstance(name, Token) else None

    silent, target = "silent" in tree, tree.get("graphiri")
    match tree.name:
        case "Load":
            return Load(source.iri(tree["iri"]), graph(target), silent)
        case "Clear" | "Drop":
            graphs = () if target == "NAMED" else (graph(target),)
            return Clear(graphs, target in ("NAMED", "ALL"), silent)
        case "Create":
            return Create(source.iri(tree["graphiri"]), silent)
        case "Add" | "Copy" | "Move":
            origin, destination = map(graph, tree["graph"])
            return Transfer(tree.name.upper(), origin, destination, silent)
        case "InsertData":
            reader = TriplesReader(source, variables=False, owner=object())
            return Modify(insert=_data(tree["quads"], reader, source))
        case "DeleteData":
            reader = TriplesReader(source, variables=False, blanks=False)
            return Modify(delete=_data(tree["quads"], reader, source))
        case "DeleteWhere":
            quads = _quads(tree["quads"], TriplesReader(source, blanks=False), source)
            return Modify(delete=quads, pattern=_pattern(quads, source))
    delete, insert = (
        _quads(tree[clause]["quads"], TriplesReader(source, blanks=blanks), source)
        if clause in tree
        else []
        for clause, blanks in (("delete", False), ("insert", True))
    )
    pattern = PatternReader(source).read(tree["where"])
    using = dataset_clause(tree.get("using", []), source)
    return Modify(delete, insert, pattern, graph(tree.get("withClause")), using)


def _quads(braces: Token, reader: TriplesReader, source: Source) -> list[QuadPattern]:
    cursor = reader.enter(braces)
    quads: list[QuadPattern] = []

    def place(name: str | None) -> None:
        quads.extend((s, cast(str, p), o, name) for s, p, o in reader.triples)
        reader.triples.clear()

    while True:
        reader.read_some(cursor)
        place(None)
        if not cursor.next:
            return quads
        name = _graph_name(cursor, reader, source)
        reader.read(cursor.take())
        place(name)
        cursor.skip(".")


def _graph_name(cursor: Cursor, reader: TriplesReader, source: Source) -> str:
    if not cursor.next or cursor.next.text != "GRAPH":
        raise cursor.expected("a dot between triples, or GRAPH")
    cursor.take()
    if cursor.kind not in ("variable", "iri", "name"):
        raise cursor.expected("the name of a graph")
    token = cursor.take()
    if cursor.kind != "{":
        raise cursor.expected("{")
    return reader.variable(token) if token.kind == "variable" else source.iri(token)


def _data(braces: Token, reader: TriplesReader, source: Source) -> list[QuadPattern]:
    quads = _quads(braces, reader, source)
    for subject, _, _, _ in quads:
        if isinstance(subject, Literal):
            reason = f"the literal {subject.lexical[:40]!r} in this data cannot be a subject"
            raise source.error(reason, braces.start)
    return quads


def _pattern(quads: list[QuadPattern], source: Source) -> Pattern:
    patterns: list[Pattern] = []
    for name, run in groupby(quads, lambda quad: quad[3]):
        triples = BGP([quad[:3] for quad in run])
        source.matched.append(triples)
        patterns.append(triples if name is None else GraphPattern(name, triples))
    return group([Join(pattern) for pattern in patterns])
