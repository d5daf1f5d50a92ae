"""The questions about profiles."""

from collections.abc import Iterable, Iterator, Mapping

from reasoner.errors import InputError
from reasoner.owl import Axiom, Ontology
from reasoner.profiles.dl import dl_violations
from reasoner.profiles.grammars import GRAMMARS
from reasoner.profiles.parsing import grammar_violations
from reasoner.profiles.properties import chain_range_violations
from reasoner.profiles.violation import Violation

PROFILES = ("EL", "QL", "RL", "DL")


def violations(ontology: Ontology | Iterable[Axiom], profile: str = "DL") -> Iterator[Violation]:
    """The violations of OWL 2 DL, or of what EL, QL or RL demands beyond it."""
    if profile not in PROFILES:
        raise InputError(f"unknown profile {profile}: use {', '.join(PROFILES)}")
    whole = _as_ontology(ontology)
    return dl_violations(whole) if profile == "DL" else _beyond_dl(whole, profile)


def profiles_of(ontology: Ontology | Iterable[Axiom], strict: bool = False) -> list[str]:
    """The profiles that the ontology lies in. Warnings count against them only if `strict`."""
    whole = _as_ontology(ontology)
    return unviolated({profile: violations(whole, profile) for profile in PROFILES}, strict)


def unviolated(found: Mapping[str, Iterable[Violation]], strict: bool) -> list[str]:
    """`profiles_of`, for a caller who has the `violations` of each profile."""
    if any(strict or not violation.is_warning for violation in found["DL"]):
        return []
    return [profile for profile in GRAMMARS if not any(found[profile])] + ["DL"]


def _as_ontology(axioms: Iterable[Axiom]) -> Ontology:
    return axioms if isinstance(axioms, Ontology) else Ontology(axioms)


def _beyond_dl(ontology: Ontology, profile: str) -> Iterator[Violation]:
    yield from grammar_violations(ontology.axioms, GRAMMARS[profile])
    if profile == "EL":
        yield from chain_range_violations(ontology.axioms)
