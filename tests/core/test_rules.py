"""Keys and DL-safe rules."""

from tests.core.support import cases, check, each, entity, reasoner


@cases("""
    # a data key
    A HasKey p; a Type A; b Type A; a p 1; b p "1.0"^^xsd:decimal; c p 1; d Type A; d p 2
    ⊨ a SameAs b; c Type not A or {a}
    ⊭ a SameAs c
    ⊭ a SameAs d
    ⊭ a DifferentFrom d
    # every property of a key must agree
    HasKey(owl:Thing (:r) (:p)); a r o; b r o; c r o; a p 1; b p 1; c p 2; d p 1
    ⊨ a SameAs b
    ⊭ a SameAs c
    ⊭ a SameAs d
    # one shared value of many is enough
    Thing HasKey p; a p 1; a p 2; b p 2; b p 3; c p 3; a DifferentFrom c
    ⊨ false
    # keys cause one another to apply
    Thing HasKey r; a r o; b r o; c r a; d r b
    ⊨ c SameAs d
    # the keyed individuals must be named
    A HasKey p; a Type A and B and r some (A and not B and p value 1); a p 1
    _:x Type A and not B; _:x p 1
    ⊭ a r a
    # the shared value must be named
    Thing HasKey r; a Type r some (inverse r value b); c r _:x; d r _:x
    ⊭ a SameAs b
    ⊭ c SameAs d
    # an individual that turns out to be named
    Thing HasKey r; a Type r some (inverse r value b); r Range {o}
    ⊨ a SameAs b
    # a key on an inverse and a transitive property
    A HasKey inverse t; Transitive: t; o t a; o Type t some (t value b); a Type A; b Type A
    ⊨ a SameAs b
    # a key on a class expression
    HasKey(ObjectAllValuesFrom(:r :B) () (:p)); a Type r max 0; b Type r only B; a p 1; b p 1; c p 1
    ⊨ a SameAs b
    ⊭ a SameAs c
    # more individuals than values
    Thing HasKey p; Thing SubClassOf p some xsd:boolean; DifferentIndividuals: a, b
    c DifferentFrom a
    ⊨ c SameAs b
    # a key reaches a class through a nominal
    A HasKey p; a Type A; a p 1; b p 1; a Type B; C SubClassOf r some ({b} and A)
    r some B SubClassOf D
    ⊨ C SubClassOf D
""")
def test_keys(case):
    check(case)


@cases("""
    # a body that is no tree
    r(?x, ?y), s(?y, ?z), t(?x, ?z) -> A(?x)
    a r b; b s c; a t c; d r b; d t e
    ⊨ a Type A
    ⊭ d Type A
    # variables stand for named individuals only
    A(?x) -> B(?x); a Type A and r some A; a s _:x; _:x Type A
    ⊨ a Type B; o Type not A or B
    ⊭ A SubClassOf B
    ⊭ a Type r some B
    ⊭ a Type s some B
    # a class of the body may rest on individuals without names
    (r some B)(?x) -> C(?x); a Type A; A SubClassOf r some B
    ⊨ a Type C
    # a class of the body may be defined by a universal restriction
    V EquivalentTo r only B; V(?x) -> C(?x); a Type r max 1; a r b; b Type B; c r b
    ⊨ a Type C
    ⊭ c Type C
    # rules and cases
    A(?x), r(?x, ?y) -> C(?y); B(?x), r(?x, ?y) -> C(?y); a Type A or B; a r b
    ⊨ b Type C
    # a rule works backwards too
    A(?x), r(?x, ?y) -> B(?y); a r b; b Type not B
    ⊨ a Type not A
    # a head that makes an individual
    A(?x) -> (r some (s value b))(?x); a Type A; s Range B
    ⊨ b Type B
    # a head that makes a choice
    A(?x) -> (B or C)(?x); a Type A; B or C SubClassOf D
    ⊨ a Type D
    ⊭ a Type B
    # recursion
    r(?x, ?y) -> s(?x, ?y); s(?x, ?y), r(?y, ?z) -> s(?x, ?z); a r b; b r c; c r d
    ⊨ a s d
    ⊭ d s a
    # a derived edge is counted
    r(?x, ?y), r(?y, ?z) -> s(?x, ?z); Functional: s; a r b; b r c; a s d
    ⊨ c SameAs d
    # a transitive property in the body
    Transitive: t; t(?x, ?y), B(?y) -> s(?x, ?y); a Type t some (t value b); b Type B
    ⊨ a s b
    # different individuals must be known to differ
    r(?x, ?z), r(?y, ?z), DifferentFrom(?x, ?y) -> s(?x, ?y)
    a r o; b r o; c r o; a Type A; b Type not A
    ⊨ a s b; c Type {a} or s value a
    ⊭ a s c
    ⊭ a s a
    # equality in the head
    r(?x, ?y) -> SameAs(?x, ?y); s(?x, ?y) -> DifferentFrom(?x, ?y); a r b; b s c
    ⊨ a SameAs b; a DifferentFrom c
    # individuals in a rule
    r(?x, o) -> s(b, ?x); a r c; c SameAs o
    ⊨ b s a
    # an empty body
    DLSafeRule(Body() Head(ClassAtom(:A :a)))
    ⊨ a Type A
    # an empty head
    DLSafeRule(Body(ObjectPropertyAtom(:r Variable(:x) Variable(:x))) Head()); a r b
    ⊨ a DifferentFrom b
    # a computed value
    p(?x, ?v), swrlb:add(?w, ?v, 1) -> q(?x, ?w); a p 1; q some xsd:integer[> 1] SubClassOf A
    ⊨ a q 2; a Type A
    # a value by cases
    p(?x, ?v), swrlb:lessThan(?v, 3) -> A(?x); a Type p some {1, 2}; b Type p some {2, 3}
    ⊨ a Type A
    ⊭ b Type A
""")
def test_rules(case):
    check(case)


def test_a_long_recursion():
    text = each("a{i} r a{j}", 100) + "a0 Type A; A(?x), r(?x, ?y) -> A(?y)"
    assert len(reasoner(text).instances(entity("A"))) == 101
