"""The smallest ontology of each kind on which `make compare` found a peer wrong.

The line after ∵ is the reason for the right answer: an argument, or a countermodel in the notation
of `Interpretation`, which is checked without the reasoner.
"""

import re

from reasoner import Reasoner
from tests.core.support import axioms, cases, check
from tests.differential.compare import WORKED_OUT
from tests.differential.generator import generate
from tests.differential.semantics import Interpretation

ARGUED = """
    # Konclude: an asserted loop of an irreflexive property
    Irreflexive: r; a r a
    ⊨ false
    ∵ The assertion is what the characteristic forbids.
    # Konclude: an asserted loop of an asymmetric property
    Asymmetric: r; a r a
    ⊨ false
    ∵ A loop is its own reverse.
    # Konclude: one pair asserted of disjoint properties
    DisjointObjectProperties(:r :s); a r b; a s b
    ⊨ false
    ∵ They share (a, b).
    # Konclude: one value asserted of disjoint properties
    DisjointDataProperties(:p :q); a p 0; a q 0
    ⊨ false
    ∵ They share (a, 0).
    # Konclude: an asserted loop is a Self
    r Self SubClassOf A; a r a
    ⊨ a Type A
    ∵ That is the meaning of Self.
    # Konclude: a loop can be taken twice
    A SubClassOf r Self; A SubClassOf B; r some (r some B) SubClassOf C
    ⊨ A SubClassOf C
    ∵ An A is its own successor's successor.
    # Konclude: the only predecessor is the loop
    Reflexive: r; InverseFunctional: r; A SubClassOf r some B
    ⊨ A SubClassOf B
    ∵ The successor in B is its own predecessor, so is the A.
    # Konclude: the only successor is the predecessor
    A EquivalentTo s some (B and C); a Type inverse s some A; s Domain s max 1 Thing
    ⊨ a Type C
    ∵ The predecessor of a has one successor, which is both a and a C.
    # Konclude: a merge through a nominal
    A SubClassOf r some (A and B); InverseFunctional: r; B EquivalentTo r some {a}
    ⊨ A SubClassOf B
    ∵ An A starts a path x, y, z. Both y and z point to a, so y = z; then x = y, which is a B.
    # Konclude: counting in a finite range
    A SubClassOf p min 2 {1}
    ⊨ A SubClassOf Nothing
    ∵ There is one such value.
    # Konclude: every value is a literal
    p only rdfs:Literal SubClassOf A; B SubClassOf C
    ⊨ B SubClassOf A
    ∵ The restriction holds of everything.
    # Konclude: a key in class reasoning
    HasKey(owl:Thing (:r) ()); a r c; A SubClassOf {b} and r value c; a Type B
    ⊨ A SubClassOf B
    ∵ If there is an A, it is b, which then shares the key c with a.
    # Konclude: a decimal need not be an integer
    B EquivalentTo p some xsd:integer[>= 0, <= 2]; A SubClassOf p min 1 rdfs:Literal
    A SubClassOf p only xsd:decimal[> 1, <= 2]
    ⊭ A SubClassOf B
    ∵ The only value of an A may be 1.5.
    # Konclude: values are not individuals
    Thing SubClassOf {a} and inverse s some Thing; A SubClassOf p min 2 rdfs:Literal
    ⊭ A SubClassOf Nothing
    ∵ The one individual may have two values.
    # HermiT: a type is lost in realisation
    D SubClassOf F; t only D SubClassOf D; D SubClassOf t some (inverse t only C)
    b p 3; p some (not xsd:string) SubClassOf C
    ⊨ b Type C
    ∵ 3 is not a string.
    # HermiT: chains that go back along an inverse
    s o r SubPropertyOf r; s o t SubPropertyOf s; t o s o s SubPropertyOf r
    u InverseOf t; u SubPropertyOf s
    ⊨ u SubPropertyOf r
    ∵ From u(x, y) come s(x, y) and t(y, x), so s(x, x), then r(y, y), and then r(x, y).
    # HermiT: counting in a union of ranges
    Thing SubClassOf p min 2 xsd:decimal[>= 0, <= 2]
    Thing SubClassOf p max 1 ({1} or xsd:decimal[>= 0, <= 2])
    ⊨ false
    ∵ Both values lie in the union.
    # HermiT: two spellings of one value
    a p 1; NegativeDataPropertyAssertion(:p :a "1.0"^^xsd:decimal)
    ⊨ false
    ∵ The integer 1 is the decimal 1.0.
    # HermiT: a key that need not merge
    HasKey(owl:Thing () (:p)); Thing SubClassOf p min 1 rdfs:Literal; a Type A; b Type Thing
    ⊭ b Type A
    ∵ a and b may have different values.
"""

REFUTED = """
    # HermiT: one inclusion, stated in both directions, is taken for an equivalence
    r SubPropertyOf inverse t; inverse r SubPropertyOf t; Transitive: t
    r some Thing SubClassOf A; b t a
    ⊭ a Type A
    ∵ ab, t=ba
    # HermiT: a merge by choice is taken for a certain one
    Thing SubClassOf {a, b}; c Type A; c Type B
    ⊭ b Type A
    ∵ ab, c=a, A=a, B=a
    # HermiT: a loop is taken for the edge
    u Domain r Self; s min 1 (not A) SubClassOf B
    ⊭ u SubPropertyOf r
    ∵ xy, u=xy, r=xx
    # Konclude: an upper bound with a negated filler is taken to hold of everything
    A EquivalentTo r max 1 (not B); C SubClassOf D
    ⊭ C SubClassOf A
    ∵ xy, C=x, D=x, A=y, r=xx xy
    # Konclude and HermiT: the same bound, in realisation
    A EquivalentTo s max 1 (not B); C SubClassOf s max 1 (not B); r InverseOf s
    b Type Thing and A; c SameAs b; a r c; b s b
    ⊭ a Type A
    ∵ abx, c=b, A=bx, B=b, s=ba bb aa ax, r=ab bb aa xa
    # Konclude: a lower bound on everything
    r only A SubClassOf Thing; v max 1 A SubClassOf Nothing
    ⊭ A SubClassOf Nothing
    ∵ xy, A=xy, v=xx xy yx yy
    # Konclude: classification invents a subsumption
    Reflexive: s; B EquivalentTo s some H; s SubPropertyOf r; r SubPropertyOf t
    t some H SubClassOf H and A and I; C SubClassOf s some G and r some B
    ⊭ H SubClassOf C
    ∵ x, s=xx, r=xx, t=xx, H=x, B=x, A=x, I=x
"""


def test_the_suspect_that_no_referee_can_decide():
    """Konclude denies that everything is an F, and the other referees reach their limit.

    All have a loop by r, which is s, and so by t. So all are H, with a successor b in B. That has
    two successors in F and no more, so the one in D is in F, and b is an I. So both of its
    successors have two values. One of them is b itself, so whatever leads to b is an F.
    """
    premises = axioms("""
        InverseObjectProperties(:r ObjectInverseOf(:s)); Reflexive: r
        SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:s)) :t)
        ObjectPropertyDomain(:t :H); H SubClassOf s min 2 B
        B SubClassOf s min 2 F; B SubClassOf s max 2; B SubClassOf s min 1 D
        I EquivalentTo s some (F and D)
        SubClassOf(:I ObjectMinCardinality(2 :s DataExactCardinality(2 :p)))
        EquivalentClasses(:F ObjectSomeValuesFrom(:s DataExactCardinality(2 :p)))
    """)
    (name,) = WORKED_OUT
    flavour, seed = name.rsplit("-", 1)
    assert set(premises) <= set(generate(flavour, int(seed)))
    assert Reasoner(premises).entails(axioms("Thing SubClassOf F"))


@cases(ARGUED + REFUTED)
def test_the_answer(case):
    check(re.sub("∵.*", "", case))


@cases(REFUTED)
def test_the_countermodel(case):
    premises, conclusion, description = re.split("[⊭∵]", case)
    domain, *extensions = description.strip().split(", ")
    model = Interpretation(domain, **dict(each.split("=") for each in extensions))
    assert all(map(model.satisfies, axioms(premises)))
    assert not all(map(model.satisfies, axioms(conclusion)))
