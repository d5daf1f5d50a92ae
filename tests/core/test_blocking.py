"""Blocking and individual reuse, which keep a model small."""

from tests.core.support import cases, check, counts, each, without


def size(text, *disabled, **settings):
    is_consistent, spent = counts(text, without("saturation", *disabled, **settings))
    assert is_consistent
    return spent["nodes"]


def test_anywhere_blocking_builds_each_subtree_once():
    tree = "a Type A0\n" + each("A{i} SubClassOf r some A{j} and s some A{j}", 10)
    assert size(tree, blocking="ancestor") == 2**11 - 2
    assert size(tree, blocking="anywhere") < 100


def test_single_blocking_compares_no_parents():
    successors = " and ".join(f"r some A{i}" for i in range(6))
    everything = "a Type A0\n" + each("A{i} SubClassOf " + successors, 6)
    assert 2 * size(everything) < size(everything, "single-blocking")


def test_reuse_needs_one_individual_for_each_filler():
    data = each("a{i} Type A0", 50) + each("A{i} SubClassOf r some A{j}", 5)
    assert size(data, strategy="reuse") == 5
    assert size(data, strategy="creation") >= 50


@cases("""
    # a cycle
    a Type A; A SubClassOf r some A
    ⊨ a Type r some (r some (r some A))
    ⊭ a Type r Self
    # only infinite models
    a Type A and inverse r max 0; A SubClassOf r some A; InverseFunctional: r
    ⊭ a Type r some (r some {a})
    # a label that grows from below is no blocker yet
    A SubClassOf r some A; a Type A and not B5
    r some A SubClassOf B1; r some B1 SubClassOf B2; r some B2 SubClassOf B3
    r some B3 SubClassOf B4; r some B4 SubClassOf B5
    ⊨ false
    # a block is lifted when the label grows from above
    A SubClassOf r some A; a Type A and (B or C)
    B or C SubClassOf r only (r only (r only (r only (r only Nothing))))
    ⊨ false
    # a block is lifted when only the blocker changes
    a Type r some (r some C) and s some (s some C) and not F; C SubClassOf t some G
    G SubClassOf t some H; H SubClassOf E; t some (t some E) SubClassOf D
    s some (s some D) SubClassOf F
    ⊨ false
    # a subset of a label does not block
    Transitive: t; a Type A and r some C and t some Thing and t only (t some Thing and r some C)
    a Type t only (r only (inverse r only (inverse t only (not A))))
    ⊨ false
    # equal labels do not block under different parents
    Functional: r; s SubPropertyOf t; s InverseOf r; Transitive: t
    a Type not C and s some D and t only (s some D); D SubClassOf r some C
    ⊨ false
    # a blocker that has its successor only in its parent
    a Type s some (s some (B and r some A)) and t some (t some (t some (not B and r some A)))
    A SubClassOf inverse r some B and inverse r max 1
    ⊨ false
    # a blocker that has room for a successor only because its parent is not counted
    a Type s some (s some (not B and r some A))
    a Type t some (t some (t some (B and not C and r some A)))
    A SubClassOf inverse r some (B and C) and inverse r max 1 B
    ⊨ false
    # a blocked node cannot serve a nominal
    a Type A; A SubClassOf r some A and s value o; o Type inverse s some (A and B)
    B SubClassOf not A
    ⊨ false
    # reuse is taken back where individuals must differ
    a Type r some C and r only B; b Type r some C and r only (not B)
    ⊭ a Type r some (inverse r value b)
    # what reuse adds is no entailment
    a Type r some C and r only B; b Type r some C; r some B SubClassOf D; InverseFunctional: r
    ⊨ a Type D
    ⊭ b Type D
    ⊭ a SameAs b
""")
def test_entailments(case):
    check(case)
