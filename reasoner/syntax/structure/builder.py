"""Constructs from a stream of "open", "argument" and "close", checked against their forms."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, NoReturn, final

from mypy_extensions import i64

from reasoner import owl
from reasoner.errors import InputError
from reasoner.syntax.limits import MAX_NESTING
from reasoner.syntax.structure.lexical import TOO_DEEP

ANNOTATION: Final = 1
"""The category of annotations. Each category is one bit; `grammar` has the others."""


@final
class Sort:
    """What may stand in a place: some categories of construct, and perhaps a bare name."""

    def __init__(
        self, description: str, categories: i64, named: Callable[[str], object] | None = None
    ) -> None:
        self.description: Final = description
        self.categories: Final = categories
        self.named: Final = named
        """What makes the argument from an IRI."""
        self.index: i64 = 0
        """Equal for sorts that read an IRI alike, so that they can share their entities."""


@final
class Slot:
    """A place in an argument list: a state of the automaton that checks the list."""

    def __init__(self, sort: Sort, may_close: bool) -> None:
        self.sort: Final = sort
        self.may_close: Final = may_close
        self.next = self


@final
class Form:
    """A keyword with its arguments. `make` takes those from `listed` on as one list."""

    def __init__(
        self,
        keyword: str,
        category: i64,
        make: Callable[..., object],
        first: Slot,
        listed: i64 = -1,
        annotated: bool = False,
    ) -> None:
        self.keyword: Final = keyword
        self.category: Final = category
        self.make: Final = make
        self.first: Final = first
        self.listed: Final = listed
        self.annotated: Final = annotated


@final
class _Frame:
    """An open construct. Frames are reused, one for each depth."""

    def __init__(self, form: Form, outer: _Frame | None) -> None:
        self.form = form
        self.slot = form.first
        self.arguments: list[object] = []
        self.annotations: list[object] | None = None
        self.outer: Final = outer


@final
class Builder:
    """A stack of open constructs. Its errors lack a position, which the reader adds."""

    def __init__(self, root: Form, annotations_anywhere: bool = False) -> None:
        self._annotations_anywhere: Final = annotations_anywhere
        self.top = _Frame(root, None)
        self.depth: i64 = 0
        self._frames: Final = [self.top]

    def open(self, form: Form) -> None:
        """Begin a construct as the next argument."""
        outer = self.top
        if not form.category & outer.slot.sort.categories and not (
            form.category == ANNOTATION
            and outer.form.annotated
            and (self._annotations_anywhere or not outer.arguments)
        ):
            self.refuse(form.keyword or "'('")
        self.depth += 1
        if self.depth == len(self._frames):
            if self.depth > MAX_NESTING:
                raise InputError(TOO_DEEP)
            self._frames.append(_Frame(form, outer))
        frame = self.top = self._frames[self.depth]
        frame.form = form
        frame.slot = form.first

    def reopen(self, form: Form) -> None:
        """Give the innermost construct, which has no argument yet, another form."""
        self.top.form = form
        self.top.slot = form.first

    def allows(self, category: i64) -> bool:
        """Whether the next argument may be of this category."""
        return self.top.slot.sort.categories & category != 0

    def add(self, argument: object) -> None:
        """Give the next argument, which the caller has checked."""
        frame = self.top
        frame.arguments.append(argument)
        frame.slot = frame.slot.next

    def close(self) -> None:
        """End the innermost construct, which becomes an argument of the one around it."""
        frame = self.top
        outer = frame.outer
        if outer is None or not frame.slot.may_close:
            self.refuse(f"the end of {frame.form.keyword}")
        form = frame.form
        arguments = frame.arguments
        frame.arguments = []
        if form.listed == 0:
            arguments = [arguments]
        elif form.listed > 0:
            arguments = [*arguments[: form.listed], arguments[form.listed :]]
        if frame.annotations is not None:
            arguments.append(tuple(frame.annotations))
            frame.annotations = None
        make = form.make
        made = make(*arguments)
        self.top = outer
        self.depth -= 1
        if form.category != ANNOTATION or not outer.form.annotated:
            self.add(made)
        elif outer.annotations is None:
            outer.annotations = [made]
        else:
            outer.annotations.append(made)

    def refuse(self, found: str) -> NoReturn:
        """Say what should have come instead."""
        slot, keyword = self.top.slot, self.top.form.keyword or "the list"
        if not slot.sort.description:
            expected = f"the end of {keyword}"
        elif slot.may_close:
            expected = f"{slot.sort.description} or the end of {keyword}"
        else:
            expected = f"{slot.sort.description} in {keyword}"
        raise InputError(f"expected {expected}, but found {found}")


def assembled(
    items: list[object],
    iri: str | None,
    version_iri: str | None,
    prefixes: dict[str, str],
    warnings: list[owl.Omission],
) -> owl.Ontology:
    """The ontology of the arguments of `grammar.ONTOLOGY`."""
    axioms: list[owl.Axiom] = []
    imports: list[str] = []
    annotations: list[owl.Annotation] = []
    for item in items:
        if isinstance(item, owl.Axiom):
            axioms.append(item)
        elif isinstance(item, owl.Annotation):
            annotations.append(item)
        elif isinstance(item, list):
            axioms += item
        else:
            imports.append(str(item))
    return owl.Ontology(
        axioms,
        iri=iri,
        version_iri=version_iri,
        imports=imports,
        annotations=tuple(annotations),
        prefixes=prefixes,
        omissions=warnings,
    )
