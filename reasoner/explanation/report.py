"""Explanations for people and programs: Manchester syntax with labels, and each axiom's file."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from os.path import basename
from typing import Any

from reasoner.budget import Budget, current_budget
from reasoner.errors import LimitError
from reasoner.explanation.explainer import Explainer
from reasoner.explanation.explanation import INCONSISTENCY, Explanation
from reasoner.options import Options
from reasoner.owl import OWL_NOTHING, Axiom, Class, Ontology, SubClassOf
from reasoner.syntax import functional
from reasoner.syntax.manchester import Names, render

_DEFAULTS = Options()
_SECONDS_TO_EXPLAIN = 10.0


class Report:
    """Writes the explanations of one ontology."""

    def __init__(self, ontology: Ontology, names: Names | None = None) -> None:
        self._ontology = ontology
        self._names = names or Names(ontology)

    def text(self, explanations: Sequence[Explanation]) -> str:
        """Plain text, with an axiom a line."""
        sources, lines = self._files(explanations), []
        for explanation in explanations:
            lines.append(self._verdict(explanation, _one_line))
            for heading, justification in _headed(explanation):
                lines += [f"  {heading}:"] if heading else []
                for axiom in justification:
                    source = f"  [{_one_line(sources[axiom])}]" if axiom in sources else ""
                    lines.append(f"    {_one_line(render(axiom, self._names))}{source}")
            lines += [] if explanation.roots else [""]
        return "\n".join(lines).rstrip()

    def markdown(self, explanations: Sequence[Explanation]) -> str:
        """Markdown, in which all text from the ontology is in code spans."""
        sources, lines = self._files(explanations), []
        for explanation in explanations:
            verdict = self._verdict(explanation, _code)
            lines += [f"- {verdict}"] if explanation.roots else [f"### {verdict.rstrip(':')}", ""]
            for heading, justification in _headed(explanation):
                lines += [f"{heading}:", ""] if heading else []
                for number, axiom in enumerate(justification, 1):
                    source = f" ({_code(sources[axiom])})" if axiom in sources else ""
                    lines.append(f"{number}. {_code(render(axiom, self._names))}{source}")
                lines.append("")
        return "\n".join(lines).rstrip()

    def json(self, explanations: Sequence[Explanation]) -> list[dict[str, Any]]:
        """Data for `json.dumps`, with an object for each explanation."""
        sources = self._sources(explanations)
        return [
            {
                "kind": _kind(explanation.conclusion),
                "conclusion": self.statement(explanation.conclusion),
                "class": (name := _emptied(explanation.conclusion)) and self._entity(name),
                "entailed": explanation.is_entailed,
                "justifications": [
                    [{**self.statement(axiom), "source": sources.get(axiom)} for axiom in each]
                    for each in explanation.justifications
                ],
                "roots": [self._entity(root) for root in explanation.roots],
            }
            for explanation in explanations
        ]

    def statement(self, axiom: Axiom) -> dict[str, Any]:
        """An axiom in the JSON form: for people, and in functional syntax with whole IRIs."""
        return {
            "text": render(axiom, self._names),
            "functional": functional.render(axiom.with_annotations()),
        }

    def _entity(self, name: Class) -> dict[str, str]:
        return {"iri": name.iri, "name": self._names.display(name.iri)}

    def _verdict(self, explanation: Explanation, quote: Callable[[str], str]) -> str:
        conclusion = explanation.conclusion
        if conclusion == INCONSISTENCY:
            subject, yes, no = "The ontology", "inconsistent", "consistent"
        elif name := _emptied(conclusion):
            subject, yes, no = quote(render(name, self._names)), "unsatisfiable", "satisfiable"
        else:
            subject, yes, no = quote(render(conclusion, self._names)), "entailed", "not entailed"
        if explanation.roots:
            roots = ", ".join(quote(render(root, self._names)) for root in explanation.roots)
            return f"{subject} is {yes}, derived from {roots}."
        if explanation.justifications == ((),):
            return f"{subject} is {yes} in every ontology, so it needs no axiom."
        return f"{subject} is {yes}:" if explanation.justifications else f"{subject} is {no}."

    def _files(self, explanations: Iterable[Explanation]) -> dict[Axiom, str]:
        """The sources without their folders, where that still tells them apart."""
        uses = Counter(map(basename, dict(self._ontology.sources)))
        return {
            axiom: basename(source) if uses[basename(source)] == 1 and basename(source) else source
            for axiom, source in self._sources(explanations).items()
        }

    def _sources(self, explanations: Iterable[Explanation]) -> dict[Axiom, str]:
        wanted = {axiom for each in explanations for one in each.justifications for axiom in one}
        sources: dict[Axiom, str] = {}
        start = 0
        for source, count in self._ontology.sources:
            if source:
                found = wanted.intersection(self._ontology.axioms[start : start + count])
                sources = dict.fromkeys(found, source) | sources
            start += count
        return sources


def why_inconsistent(
    ontology: Ontology,
    options: Options = _DEFAULTS,
    suspects: Iterable[Axiom] = (),
) -> str:
    """The message for an ontology known to be inconsistent, with a justification if time allows.

    It takes at most half of the time that the `Budget` has left, and never raises `LimitError`.
    """
    left = current_budget().remaining()
    try:
        with Budget(_SECONDS_TO_EXPLAIN if left is None else min(_SECONDS_TO_EXPLAIN, left / 2)):
            explanation = Explainer(ontology, options).inconsistency(suspects=suspects)
    except LimitError:
        return "the ontology is inconsistent. `eremite explain` shows why, given more time."
    message = Report(ontology).text([explanation])
    return message[0].lower() + message[1:]


def _headed(explanation: Explanation) -> Iterator[tuple[str, Sequence[Axiom]]]:
    several = len(explanation.justifications) > 1
    for number, justification in enumerate(explanation.justifications, 1):
        yield f"Justification {number}" if several else "", justification


def _emptied(conclusion: Axiom) -> Class | None:
    match conclusion:
        case SubClassOf(Class() as name, sup) if sup == OWL_NOTHING and conclusion != INCONSISTENCY:
            return name
    return None


def _kind(conclusion: Axiom) -> str:
    if conclusion == INCONSISTENCY:
        return "inconsistency"
    return "unsatisfiable" if _emptied(conclusion) else "entailment"


def _one_line(text: str) -> str:
    return "\\n".join(text.splitlines())


def _code(text: str) -> str:
    """A code span, fenced by more backticks than the text has in a row."""
    longest = max(map(len, re.findall("`+", text)), default=0)
    fence, padding = "`" * (longest + 1), " " * min(longest, 1)
    return f"{fence}{padding}{_one_line(text)}{padding}{fence}"
