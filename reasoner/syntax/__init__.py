"""Documents to axioms, and back.

Bytes are decoded (`decoding`), told apart (`sniffing`) and parsed (`documents`). `imports` finds
the other documents, and `loading` merges all into one ontology, RDF by way of `mapping`. `saving`
goes the other way. Each syntax is imported only when a document needs it.
"""

from reasoner.doors import passing_on

TYPE_CHECKING = False
if TYPE_CHECKING:
    from reasoner.characters import invisible_name
    from reasoner.owl.iris import short_name
    from reasoner.owl.references import resolve
    from reasoner.owl.spelling import cannot_hold, fits_brackets, quoted
    from reasoner.owl.terminals import fits_iri, is_absolute_iri, is_language, spell_iri
    from reasoner.syntax.decoding import decode, read_file
    from reasoner.syntax.documents import (
        Document,
        Reader,
        distinct_quads,
        fetch_document,
        parse_document,
        read_document,
        shared_dictionary,
    )
    from reasoner.syntax.functional import render
    from reasoner.syntax.imports.files import documents_in, documents_under
    from reasoner.syntax.loading import merged_axioms, merged_documents, read_documents, to_ontology
    from reasoner.syntax.rdf import write_quads
    from reasoner.syntax.rdf.spelling import checked, spell_node, spell_term
    from reasoner.syntax.saving import atomic_output, save, write
    from reasoner.syntax.structure.lexical import has_scheme, looks_like_language, resolved, shown
    from reasoner.syntax.syntaxes import (
        MEDIA_TYPES,
        RDF_SYNTAXES,
        TITLES,
        WRITTEN_SYNTAXES,
        syntax_of_media_type,
        syntax_of_path,
    )
    from reasoner.syntax.xml import NOT_IN_XML, SEPARATOR, XML_LANG, new_parser, parse_xml
else:
    __getattr__ = passing_on(
        __name__,
        {
            "reasoner.characters": ["invisible_name"],
            "reasoner.owl.iris": ["short_name"],
            "reasoner.owl.references": ["resolve"],
            "reasoner.owl.spelling": ["cannot_hold", "fits_brackets", "quoted"],
            "reasoner.syntax.decoding": ["decode", "read_file"],
            "reasoner.syntax.documents": [
                "Document",
                "Reader",
                "distinct_quads",
                "fetch_document",
                "parse_document",
                "read_document",
                "shared_dictionary",
            ],
            "reasoner.syntax.functional": ["render"],
            "reasoner.syntax.imports.files": ["documents_in", "documents_under"],
            "reasoner.syntax.loading": [
                "merged_axioms",
                "merged_documents",
                "read_documents",
                "to_ontology",
            ],
            "reasoner.syntax.rdf": ["write_quads"],
            "reasoner.syntax.rdf.spelling": ["checked", "spell_node", "spell_term"],
            "reasoner.syntax.saving": ["atomic_output", "save", "write"],
            "reasoner.syntax.structure.lexical": [
                "has_scheme",
                "looks_like_language",
                "resolved",
                "shown",
            ],
            "reasoner.syntax.syntaxes": [
                "MEDIA_TYPES",
                "RDF_SYNTAXES",
                "TITLES",
                "WRITTEN_SYNTAXES",
                "syntax_of_media_type",
                "syntax_of_path",
            ],
            "reasoner.owl.terminals": [
                "fits_iri",
                "is_absolute_iri",
                "is_language",
                "spell_iri",
            ],
            "reasoner.syntax.xml": [
                "NOT_IN_XML",
                "SEPARATOR",
                "XML_LANG",
                "new_parser",
                "parse_xml",
            ],
        },
    )
