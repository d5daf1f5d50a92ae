"""`eremite` with a command that runs a Python statement, to test the frame around all commands."""

import sys
from types import SimpleNamespace

from endpoint.cli import main, options
from endpoint.cli.commands import COMMANDS


def declare(parser):
    parser.add_argument("statement")
    options.add_files(parser, required=False)
    options.add_reasoning(parser)


def run(call):
    scope = {"call": call}
    exec("from reasoner.budget import *; from reasoner.errors import *; import time", scope)
    exec(call.arguments.statement, scope)
    return 0


if __name__ == "__main__":
    COMMANDS["probe"] = "run a statement"
    sys.modules["endpoint.cli.probe"] = SimpleNamespace(HELP="", declare=declare, run=run)
    sys.argv.insert(1, "probe")
    main()
