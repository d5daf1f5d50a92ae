"""What keeps the search short. Each optimisation must show in the counts, and change no answer."""

import pytest

from reasoner import Budget, Reasoner
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.refusals import Refusals
from reasoner.facts.dictionary import Dictionary
from reasoner.saturation.saturation import Saturation
from tests.core.support import axiom, axioms, cases, check, counts, each, reasoner, without


def with_and_without(optimisation, count, text, *others, ask=Reasoner.is_consistent):
    (answer, on), (same, off) = (
        counts(text, without(*others, *more), ask) for more in ([], [optimisation])
    )
    assert answer == same
    return on[count], off[count]


def test_backjumping_skips_the_choices_that_are_not_to_blame():
    text = each("a Type A{i} or B{i}", 10) + "a Type r some X and r only Y; X DisjointWith Y"
    on, off = with_and_without("backjumping", "branches", text, "saturation")
    assert on == 10
    assert off >= 2**10 - 1


def test_semantic_branching_does_not_try_a_failed_disjunct_again():
    text = "a Type r only X or B; a Type r some (not X and Y); a Type r some (not X) or D"
    on, off = with_and_without("semantic-branching", "branches", text, "saturation", "learning")
    assert on < off


def test_disjuncts_that_have_failed_are_tried_last():
    text = "C SubClassOf A or B; A SubClassOf r some X and r only Y; X DisjointWith Y\n"
    text += "B SubClassOf D and E and F\n" + each("a{i} Type C", 10)
    assert with_and_without("disjunct-ordering", "nodes", text, "saturation") == (1, 10)


@pytest.mark.parametrize("union", ["Heavy or Light", "Light or Heavy"])
def test_the_class_that_implies_least_is_tried_first(union):
    text = f"a Type {union}; C SubClassOf {union}; Heavy SubClassOf r some X"
    on, off = with_and_without("disjunct-ordering", "nodes", text, "saturation")
    assert on == 0
    assert off == union.startswith("Heavy")


def test_a_guess_that_clashes_with_the_guess_above_it_is_taken_back():
    """Each guess is fine alone. Whatever the whole is, the part must not be `Light`."""
    text = """
        Whole SubClassOf (Red or Blue) and r some Part; Part SubClassOf Light or Heavy
        Light SubClassOf inverse r only Pale; Heavy SubClassOf A and B and C and D and E
        Red and Pale SubClassOf Nothing; Blue and Pale SubClassOf Nothing
        Store SubClassOf s some Whole
    """
    on, off = with_and_without("guessing", "nodes", text + "a Type Store", "label-caching")
    assert on == 0 < off


def test_a_cached_label_spares_later_tests_its_subtree():
    text = each("A{i} SubClassOf r some B0", 20) + each("B{i} SubClassOf r some B{j}", 20)
    text += "B20 SubClassOf X or Y"
    ask = Reasoner.class_hierarchy
    on, off = with_and_without("label-caching", "nodes", text, "guessing", ask=ask)
    assert 5 * on < off
    on, off = with_and_without("label-caching", "cache hits", text, "guessing", ask=ask)
    assert on > 10 > off


def test_anchoring_classifies_without_a_test_what_only_points_at_an_individual():
    text = each("A{i} SubClassOf r value o", 20) + "o Type B; r some B SubClassOf C"
    on, off = with_and_without("anchoring", "tests", text, ask=Reasoner.class_hierarchy)
    assert on < 5 and off > 20


def test_guessing_finds_a_model_of_a_long_path_to_a_choice_without_nodes():
    text = each("A{i} SubClassOf r some A{j}", 20) + "A20 SubClassOf B or C"
    on, off = with_and_without("guessing", "nodes", text, ask=Reasoner.class_hierarchy)
    assert on < 5 and off > 20


def test_a_question_about_one_individual_does_not_redo_the_choices_of_the_others():
    text, question = each("a{i} Type A or B", 50), axiom("a0 Type C")

    def branches(options):
        asked = reasoner(text, options)
        assert asked.is_consistent()
        with Budget() as budget:
            assert not asked.entails(question)
        return budget.counts["branches"]

    assert branches(without()) == 1
    assert branches(without("abstraction")) == 0
    assert branches(without("abstraction", "model-reuse")) == 50


@cases("""
    # a clash in a successor blames the choice that made it
    a Type (r some B or C) and r only D; B DisjointWith D
    ⊨ a Type C
    # a clash blames the choice behind an edge
    a Type (r value b or C) and r only D; b Type not D
    ⊨ a Type C
    # a clash blames the choice behind a merge
    a Type {b} or C; a Type D; b Type not D
    ⊨ a Type C
    # a clash blames the choice behind an at-most restriction
    a Type r max 1 or C; a r b; a r c; b Type D; c Type not D
    ⊨ a Type C
    # a clash blames the choice behind an inequality
    a Type (r min 2 or C) and r only {b}
    ⊨ a Type C
    # a clash blames the choice that made a neighbour count
    a Type r max 1 B; a r b; a r c; b DifferentFrom c; b Type B; c Type B or C
    ⊨ c Type C
    # a clash of data blames its choices
    Functional: p; a p 1; a Type p value 2 or C
    ⊨ a Type C
    # a negated disjunct is taken back with the choice that refuted it
    a Type (A or B) and (C or D) and (not A or not C) and (not A or not D) and (not B or not D)
    ⊨ a Type B; a Type C
    # a choice of the kept model is no entailment
    a Type A or B; a r b; A SubClassOf r only C; B SubClassOf r only (C or D)
    ⊨ b Type C or D
    ⊭ b Type C
    ⊭ a Type A
    ⊭ a Type B
    # a cached label does not hold under a predecessor that it would change
    B SubClassOf inverse r only X or inverse r only Y; A1 SubClassOf r some B
    A2 SubClassOf r some B and not X; A3 SubClassOf A2 and not Y
    ⊨ A2 SubClassOf Y; A3 SubClassOf Nothing
    ⊭ A1 SubClassOf X
    ⊭ A1 SubClassOf Y
    # a cached label has no room for a predecessor
    B SubClassOf (X or Y) and inverse r min 2 C and inverse r max 2; A SubClassOf r some B
    ⊨ A SubClassOf C
    # a label that needs its predecessor is not cached alone
    B SubClassOf (X or Y) and inverse r some C and inverse r max 1
    C SubClassOf r some B; A SubClassOf r some B
    ⊨ A SubClassOf C
    # a label that reaches a nominal is not cached
    B SubClassOf s some ({o} and X); C SubClassOf s some ({o} and not X)
    A1 SubClassOf r some B; A2 SubClassOf r some C; A3 SubClassOf A1 and A2
    ⊨ A3 SubClassOf Nothing
    ⊭ A2 SubClassOf Nothing
    # a label that points at an individual does not survive a change to it
    B SubClassOf s value o and not X; A1 SubClassOf r some B
    A2 SubClassOf r some B and t some ({o} and inverse s only X)
    ⊨ A2 SubClassOf Nothing
    ⊭ A1 SubClassOf Nothing
    # an individual that counts cannot be pointed at freely
    B SubClassOf s value o; o Type inverse s max 1; A SubClassOf r some (B and X) and t some B
    t some X SubClassOf C
    ⊨ A SubClassOf C
    # a label that was blocked under a clash is not cached
    A SubClassOf r some B and s some (X or Y); B SubClassOf r some A
    X or Y SubClassOf t some Nothing
    ⊨ B SubClassOf Nothing
""")
def test_entailments(case):
    check(case)


def contexts_and_literals(text, options):
    """How many contexts the saturation of all classes makes, and how large their labels are."""
    clauses = Clauses(axioms(text), Dictionary(), options, Refusals(False), False)
    saturation = Saturation(clauses)
    for name in clauses.normaliser.classes.values():
        saturation.of_concept(name)
    return len(saturation.contexts.all), sum(len(c.concepts) for c in saturation.contexts.all)


def test_a_successor_that_derives_what_it_is_given_keeps_its_context():
    text = each("A{i} SubClassOf r some B and r only C{i}; B SubClassOf C{i}", 20)
    on, off = (contexts_and_literals(text, without(*more))[0] for more in ([], ["small-cores"]))
    assert off == on + 20


def test_a_state_that_absorbs_a_role_needs_none_of_its_states():
    text = """
        Transitive: r; r SubPropertyOf s; r o s SubPropertyOf s; s o inverse r SubPropertyOf s
        Symmetric: s; s o t SubPropertyOf t; A0 SubClassOf t only X
    """ + each("A{i} SubClassOf r some A{j}", 20)
    on, off = (contexts_and_literals(text, without(*more))[1] for more in ([], ["small-automata"]))
    assert on + 3 * 20 <= off
