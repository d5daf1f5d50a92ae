"""What to tell the user about an axiom that cannot be decided."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import islice

from reasoner import owl
from reasoner.errors import InputError, UnsupportedError
from reasoner.options import Options

_MOST_KINDS = 20
_SQWRL = "http://sqwrl.stanford.edu/ontologies/built-ins/"
_IS_RULE_ENABLED = "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled"


def show(construct: owl.Construct) -> str:
    from reasoner.owl.rendering import render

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


def irregular(cycle: list[owl.Axiom], *, is_owl_dl: bool) -> UnsupportedError:
    """The error for property chains that depend on each other."""
    remark = "\n  OWL 2 DL allows it, but cycles that grow a chain at both ends are undecidable"
    return UnsupportedError(
        f"the property hierarchy is not regular\n  these axioms form a cycle:{_listed(cycle)}"
        + (remark if is_owl_dl else "")
    )


def cyclic_graph(iri: str) -> UnsupportedError:
    """The error for a description graph whose instances would nest without end."""
    return UnsupportedError(
        f"description graphs must be acyclic\n  an instance of <{iri}> needs another as a part"
    )


class Refusals:
    """The axioms that take no part in reasoning, each with its cause.

    All axioms are tried before anything is raised, so that one error can give every kind of cause.
    """

    def __init__(self, options: Options | None, ontology: owl.Ontology | None = None) -> None:
        """Without options, the axioms come from a question, and errors pass as they are."""
        self._options = options
        self._ontology = ontology
        self._errors: dict[owl.Axiom, InputError] = {}
        self._notices: dict[owl.Axiom, str] = {}
        self._omissions: list[owl.Omission] = []
        self.axioms: set[owl.Axiom] = set()

    @property
    def omissions(self) -> list[owl.Omission]:
        """What to tell the user about each axiom that was set aside, or that may surprise."""
        notices, self._notices = self._notices, {}
        sources = self._sources(notices)
        for axiom, reason in notices.items():
            self._omissions.append(owl.Omission(reason, show(axiom), sources.get(axiom, "")))
        return self._omissions

    def copy(self) -> Refusals:
        other = Refusals(self._options)
        other.axioms, other._omissions = set(self.axioms), list(self.omissions)
        return other

    def accepted(self, axioms: list[owl.Axiom]) -> list[owl.Axiom]:
        return [axiom for axiom in axioms if axiom not in self.axioms] if self.axioms else axioms

    def screen_rules(self, rules: list[owl.DLSafeRule]) -> None:
        """Set aside the queries that Protégé saves as rules, and note those that it disables."""
        for rule in rules:
            if _is_sqwrl_query(rule):
                self.axioms.add(rule)
                self._notices[rule] = "set aside: a SQWRL query has no logical meaning"
            elif _is_marked_disabled(rule) and rule not in self.axioms:
                self._notices[rule] = (
                    "a rule marked as disabled still applies, unless it is removed"
                )

    def refuse(self, axiom: owl.Axiom, error: InputError) -> None:
        if self._options is None:
            raise error
        if axiom in self.axioms:
            return
        self.axioms.add(axiom)
        if self._options.lenient:
            self._notices[axiom] = f"set aside: {error.kind}"
        else:
            self._errors[axiom] = error.with_traceback(None)

    def raise_if_strict(self) -> None:
        """Unless lenient, raise one error with a count and an example for each kind of cause."""
        if not self._errors:
            return
        by_kind: dict[str, list[owl.Axiom]] = {}
        for axiom, error in self._errors.items():
            by_kind.setdefault(error.kind, []).append(axiom)
        groups = list(by_kind.values())
        sources = self._sources({group[0] for group in groups})
        first_axiom, first_error = next(iter(self._errors.items()))
        if len(self._errors) == 1:
            raise type(first_error)(
                f"{first_error.reason}\n  in {show(first_axiom)}\n"
                "  Change the axiom, or use --lenient to set it aside.",
                sources.get(first_axiom),
            ) from None
        lines = [f"{len(self._errors):,} axioms cannot be reasoned with"]
        for example, *others in groups[:_MOST_KINDS]:
            source = sources.get(example)
            place = f"{source}: " if source and source != sources.get(first_axiom) else ""
            count = f"{len(others) + 1:,} axioms, such as" if others else "1 axiom"
            reason = f"{self._errors[example].reason}\n  in {show(example)}"
            lines.append(f"  {count}: {place}" + reason.replace("\n", "\n  "))
        if rest := groups[_MOST_KINDS:]:
            lines.append(f"  {sum(map(len, rest)):,} more, for {len(rest):,} other causes")
        lines.append("  Change them, or use --lenient to set them aside (--verbose lists all).")
        raise type(first_error)("\n".join(lines), sources.get(first_axiom)) from None

    def _sources(self, axioms: Collection[owl.Axiom]) -> dict[owl.Axiom, str]:
        """The first document that holds each of these axioms, found in one pass."""
        found: dict[owl.Axiom, str] = {}
        if axioms and self._ontology is not None:
            kinds, remaining = set(map(type, axioms)), iter(self._ontology)
            for source, count in self._ontology.sources:
                for axiom in islice(remaining, count):
                    if type(axiom) in kinds and axiom in axioms:
                        found.setdefault(axiom, source)
        return found


def _is_sqwrl_query(rule: owl.DLSafeRule) -> bool:
    """Whether its head only builds a table. A head that also asserts something makes it a rule."""
    builtins = [atom.iri for atom in rule.head if isinstance(atom, owl.BuiltInAtom)]
    return 0 < sum(iri.startswith(_SQWRL) for iri in builtins) == len(rule.head)


def _is_marked_disabled(rule: owl.DLSafeRule) -> bool:
    return any(
        note.property.iri == _IS_RULE_ENABLED
        and isinstance(note.value, owl.Literal)
        and note.value.lexical.strip() in ("false", "0")
        for note in rule.annotations
    )
