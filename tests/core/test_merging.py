"""Merging, pruning and the NI-rule. The names are those of Motik, Shearer and Horrocks (2009)."""

from tests.core.support import cases, check


@cases("""
    # two names for one value
    Functional: r; a r b; a r c; b Type B; c s d
    ⊨ b SameAs c; c Type B; b s d
    ⊭ a SameAs b
    # merges cause merges
    Functional: r; a r b; a r c; b r d; c r e; d DifferentFrom e
    ⊨ false
    # a successor merges with a named individual
    a Type r some B and r max 1; a r b
    ⊨ b Type B
    # a successor merges with the predecessor
    A SubClassOf r some (inverse r some B and inverse r max 1)
    ⊨ A SubClassOf B
    # a successor merges with the individual itself
    A SubClassOf r Self and r some B and r max 1
    ⊨ A SubClassOf B
    # only the qualified are merged
    a Type r max 1 B; a r b; a r c; a r d; b Type B; c Type B
    ⊨ b SameAs c
    ⊭ b SameAs d
    # each neighbour has the qualifier or its negation
    a Type r min 3 and r max 1 (s only B) and r max 1 (s some (not B))
    ⊨ false
    # which two are merged is a choice
    a Type r max 2; a r b; a r c; a r d; b Type B; c Type not B; d Type C
    ⊨ a Type r some (C and {b, c})
    ⊭ b Type C
    ⊭ c SameAs d
    # all choices but one fail
    a Type r max 2; a r b; a r c; a r d; b Type B; c Type not B; d Type B
    ⊨ b SameAs d
    # a merge joins disjoint properties
    r DisjointWith s; r SubPropertyOf t; s SubPropertyOf t; Functional: t
    A SubClassOf r some Thing and s some Thing
    ⊨ A SubClassOf Nothing
    # a merge makes a loop
    a r b; a SameAs b; r Self SubClassOf A
    ⊨ b Type A
    # a merge breaks asymmetry
    Asymmetric: r; a r b; c r a
    ⊨ b DifferentFrom c; a DifferentFrom b
    # the yo-yo
    a Type A and r some Thing; a r b; a r a; Functional: r; A SubClassOf r some A
    ⊨ a SameAs b
    # the yo-yo, with a successor first
    a Type s some B; a r b; b r b; b Type r max 1 A; Thing SubClassOf r some A; B SubClassOf {b}
    ⊨ a s b
    ⊭ b Type A
    # the yo-yo, which only pruning stops
    Thing SubClassOf t some Thing and t some A; InverseFunctional: t; A SubClassOf t Self
    ⊨ Thing SubClassOf A
    ⊭ Thing SubClassOf B
    # the successor is the predecessor, by a property and its inverse
    C SubClassOf r some C; r SubPropertyOf t; inverse r SubPropertyOf t; Functional: t
    ⊨ C SubClassOf r some (r some C and inverse r some C)
    ⊭ C SubClassOf Nothing
    # everyone has a partner
    Thing SubClassOf s some Thing; Functional: r; s SubPropertyOf inverse r; s SubPropertyOf r
    ⊨ Symmetric: s
    ⊭ Reflexive: s
""")
def test_merging(case):
    check(case)


@cases("""
    # a nominal is one individual
    a Type r some ({o} and B); b Type s some ({o} and C)
    ⊨ o Type B; o Type C; a r o
    # a class takes what the assertions say
    A SubClassOf r value o; o Type B; r some B SubClassOf C
    ⊨ A SubClassOf C
    # what a class would do to a nominal holds only if it has an instance
    A SubClassOf r some ({o} and B); C SubClassOf s value o; s some B SubClassOf D
    ⊨ A and C SubClassOf D
    ⊭ C SubClassOf D
    ⊭ o Type B
    # a domain of two
    Thing SubClassOf {a, b}; A SubClassOf r min 3; B SubClassOf r min 2
    ⊨ A SubClassOf Nothing; B SubClassOf r Self
    ⊭ B SubClassOf Nothing
    # an endless chain cannot fit under a nominal that counts it
    a Type A and inverse r max 0; A SubClassOf r some A and s value o; InverseFunctional: r
    o Type inverse s max 3
    ⊨ false
    # a cycle can
    a Type A; A SubClassOf r some A and s value o; InverseFunctional: r; o Type inverse s max 3
    Asymmetric: r
    ⊨ a Type r some (r some (r value a))
    ⊭ a Type r some (r value a)
    # two branches meet under a nominal
    a Type r some (r some (B and s value o)); b Type t some (t some (C and s value o))
    InverseFunctional: s
    ⊨ a Type r some (r some C)
    # a blocked node would stand for too many
    a Type A; A SubClassOf r min 2 A and s value o and inverse r max 1; o Type inverse s max 4
    ⊨ false
    # the caterpillar
    a Type B; a s a; a Type r some B; B SubClassOf r some C; C SubClassOf s some D
    D SubClassOf {a}; InverseFunctional: s
    ⊨ a Type C; a r a
    # the caterpillar, with a choice of roots
    a Type B; a s a; B SubClassOf r some (r some (B and s value a)); a Type inverse s max 2
    ⊭ a r a
    ⊭ a Type r some (r value a)
""")
def test_nominals(case):
    check(case)
