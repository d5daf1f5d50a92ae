"""Documents to axioms, and back.

Bytes are decoded (`decoding`), told apart (`sniffing`) and parsed (`documents`). `imports` finds
the other documents, and `loading` merges all into one ontology, RDF by way of `mapping`. `saving`
goes the other way. Each syntax is imported only when a document needs it.
"""
