"""`eremite entails`."""

from argparse import ArgumentParser

from endpoint.cli import options, status
from endpoint.cli.invocation import Invocation
from endpoint.cli.parser import UsageError
from reasoner.owl import AnonymousIndividual, Construct, DLSafeRule, is_logical, substitute

HELP = """\
Print `entailed` and exit with 0 if every logical axiom of CONCLUSION follows
from PREMISE. Otherwise print `not entailed` and exit with 1.

The conclusion need not declare the premise's names again. Its blank nodes stand
for individuals that exist. An inconsistent premise entails everything.

examples:
  eremite entails pizza.owl margherita-is-vegetarian.ttl
"""


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("premise", metavar="PREMISE", help="a document, a folder, or -")
    parser.add_argument("conclusion", metavar="CONCLUSION", help="a document, a folder, or -")
    options.add_reasoning(parser)


def run(call: Invocation) -> int:
    if call.arguments.premise == call.arguments.conclusion == "-":
        raise UsageError("standard input can hold the premise or the conclusion, not both")
    premise = call.load(call.arguments.premise)
    conclusion = call.load(call.arguments.conclusion, context=premise)
    axioms = [substitute(axiom, _apart) for axiom in conclusion if is_logical(axiom)]
    if not axioms:
        call.console.say("warning: the conclusion has no logical axiom, so anything entails it")
    # The reasoner takes no rule for a conclusion, but those of the premise need no proof.
    stated = {axiom.with_annotations() for axiom in premise if isinstance(axiom, DLSafeRule)}
    axioms = [axiom for axiom in axioms if axiom.with_annotations() not in stated]
    entailed = call.reasoner(premise).entails(axioms)
    call.console.print("entailed" if entailed else "not entailed")
    return status.YES if entailed else status.NO


def _apart(part: Construct) -> Construct | None:
    """The two loads may have chosen one label for blank nodes that have nothing in common."""
    if isinstance(part, AnonymousIndividual):
        return AnonymousIndividual("_:conclusion-" + part.node.removeprefix("_:"))
    return None
