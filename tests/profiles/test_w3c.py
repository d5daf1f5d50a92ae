"""The profiles that the W3C suite gives its tests, which hold for all of a test's documents."""

from itertools import groupby

from reasoner import load
from reasoner.profiles import violations
from tests.support import table

# The suite's labels that the grammars of the Recommendation contradict, with the construct.
MISLABELLED = {
    "Disjoint_Props_via_Disjoint_Domains": "EL does not allow DisjointObjectProperties",
    "Disjoint_Props_via_Disjoint_Ranges": "EL does not allow DisjointObjectProperties",
    "FS2RDF-propertychain-2-annotated-ar": "QL does not allow ObjectPropertyChain",
    "FS2RDF-propertychain-2-ar": "QL does not allow ObjectPropertyChain",
    "FS2RDF-same-individual-2-annotation-ar": "QL does not allow SameIndividual",
    "FS2RDF-same-individual-3-annotation-ar": "QL does not allow SameIndividual",
    "New-Feature-ReflexiveProperty-001": "RL does not allow ReflexiveObjectProperty",
    "Plus-and-Minus-Zero-are-Distinct": "EL does not allow xsd:float",
    "WebOnt-I5.26-001": "QL does not allow AnonymousIndividual",
    "WebOnt-I5.26-002": "QL does not allow AnonymousIndividual",
    "WebOnt-Nothing-001": "QL does not allow AnonymousIndividual",
    "WebOnt-description-logic-104": "QL does not allow AnonymousIndividual",
    "bnode2somevaluesfrom": "EL does not allow AnonymousIndividual",
    "owl2-rl-anonymous-individual": "RL does not allow owl:Thing as a superclass expression",
}
# The labels that the suite leaves out, though those grammars produce every axiom.
UNLABELLED = {
    "Disjoint_Props_via_Disjoint_Domains": {"QL"},
    "Disjoint_Props_via_Disjoint_Ranges": {"QL"},
    "FS2RDF-negative-property-assertion-ar": {"RL"},
    "FS2RDF-same-individual-2-annotation-ar": {"EL"},
    "FS2RDF-same-individual-3-annotation-ar": {"EL"},
    "Footnote-not-about-self": {"EL"},
    "New-Feature-IrreflexiveProperty-001": {"QL"},
    "WebOnt-I4.6-004": {"EL"},
    "consistent-integer-filler": {"RL"},
    "functionality-clash": {"EL"},
    "inconsistent-integer-filler": {"RL"},
}
# These use a data property as an object property too.
NOT_DL = {"FS2RDF-domain-range-expression-ar", "FS2RDF-domain-range-simple-ar"}


def test_the_profiles_of_the_suite(shared):
    folder = shared / "w3c/owl2"
    mislabelled, unlabelled, not_dl = {}, {}, set()
    for name, group in groupby(table("w3c/owl2/manifest.tsv"), lambda r: r["id"].rsplit(".", 1)[0]):
        rows = list(group)
        premise = load(folder / rows[0]["premise"])
        others = [load(folder / r["conclusion"], context=premise) for r in rows if r["conclusion"]]
        documents = [premise, *others]
        if any(not each.is_warning for document in documents for each in violations(document)):
            not_dl.add(name)
        for profile in ("EL", "QL", "RL"):
            causes = [each.cause for d in documents for each in violations(d, profile)]
            if profile in rows[0]["profiles"] and causes:
                mislabelled[name] = causes[0]
            if profile not in rows[0]["profiles"] and not causes:
                unlabelled.setdefault(name, set()).add(profile)
    assert (mislabelled, unlabelled, not_dl) == (MISLABELLED, UNLABELLED, NOT_DL)
