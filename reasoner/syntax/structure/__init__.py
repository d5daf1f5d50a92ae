"""What the syntaxes that spell out the structural model have in common.

`grammar` says which arguments each construct takes, and `builder` checks a document against it.
`outline` goes the other way, for the writers. `lexical` deals with IRIs, literals and positions.
"""
