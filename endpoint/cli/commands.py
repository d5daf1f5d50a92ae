"""The table of commands.

The command NAME is the module `endpoint.cli.NAME`, which has

- `HELP`: a description, and then examples;
- `declare(parser)`, which adds its arguments, most of them from `options.py`;
- `run(call: Invocation) -> int`, which returns the exit status or raises an `EremiteError`.

A command runs inside one `Budget`, with the cyclic garbage collector off, unless it is a service.
"""

COMMANDS = {
    "serve": "run the SPARQL endpoint and its web page",
    "query": "answer a SPARQL query",
    "classify": "print the class hierarchy, or the property hierarchies",
    "realize": "print each individual's most specific classes",
    "materialize": "write entailed triples for another store",
    "consistent": "say whether the ontology has a model",
    "entails": "say whether one ontology follows from another",
    "check": "report the profile, violations of OWL 2 DL and impossible classes, for CI",
    "explain": "show why an axiom follows, or why a class or the ontology is impossible",
    "module": "extract the axioms that matter for some terms",
    "convert": "write an ontology in another syntax",
    "dump": "back up the store of a server",
}

SERVICES = {"serve"}
"""The commands that run until they are stopped, and apply their limits themselves."""
