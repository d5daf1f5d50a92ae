"""What to tell the user about an axiom that cannot be decided."""

from __future__ import annotations

from collections.abc import Iterable

from reasoner import owl
from reasoner.errors import InputError, UnsupportedError
from reasoner.options import Options


def show(construct: owl.Construct) -> str:
    from reasoner.syntax.functional.writer import render

    return render(construct)


def _listed(axioms: Iterable[owl.Axiom]) -> str:
    return "".join(f"\n    {show(axiom)}" for axiom in axioms)


def not_simple(
    property: owl.ObjectPropertyExpression, use: str, reasons: list[owl.Axiom]
) -> UnsupportedError:
    """The error for a composite property where OWL 2 DL needs a simple one."""
    because = f", because of{_listed(reasons)}" if reasons else ""
    return UnsupportedError(
        f"{use} needs a simple property\n  {show(property)} is not simple{because}"
    )


def irregular(cycle: list[owl.Axiom]) -> UnsupportedError:
    """The error for property chains that depend on each other."""
    return UnsupportedError(
        f"the property hierarchy is not regular\n  these axioms form a cycle:{_listed(cycle)}"
    )


def cyclic_graph(iri: str) -> UnsupportedError:
    """The error for a description graph whose instances would nest without end."""
    return UnsupportedError(
        f"description graphs must be acyclic\n  an instance of <{iri}> needs another as a part"
    )


class Refusals:
    """Raises for an axiom that cannot be decided or, if lenient, keeps a list of them."""

    def __init__(self, options: Options | None, ontology: owl.Ontology | None = None) -> None:
        """Without options, the axioms come from a question, and errors pass as they are."""
        self._options = options
        self._ontology = ontology
        self.axioms: set[owl.Axiom] = set()
        self.omissions: list[owl.Omission] = []

    def copy(self) -> Refusals:
        other = Refusals(self._options)
        other.axioms, other.omissions = set(self.axioms), list(self.omissions)
        return other

    def accepted(self, axioms: list[owl.Axiom]) -> list[owl.Axiom]:
        return [axiom for axiom in axioms if axiom not in self.axioms] if self.axioms else axioms

    def refuse(self, axiom: owl.Axiom, error: InputError) -> None:
        if self._options is None:
            raise error
        if axiom in self.axioms:
            return
        source = self._ontology.source_of(axiom) if self._ontology else None
        if not self._options.lenient:
            raise type(error)(
                f"{error.reason}\n  in {show(axiom)}\n"
                "  Change the axiom, or use --lenient to set it aside.",
                source,
            ) from None
        self.axioms.add(axiom)
        reason = error.reason.partition("\n")[0]
        self.omissions.append(owl.Omission(f"set aside: {reason}", show(axiom), source or ""))
