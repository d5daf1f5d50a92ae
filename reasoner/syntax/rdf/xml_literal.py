"""The content of `rdf:parseType="Literal"`, in exclusive canonical XML without comments."""

from __future__ import annotations

from reasoner.syntax.rdf.xml_names import split

TEXT_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
ATTRIBUTE_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;"}
)


class XmlLiteral:
    """Each event comes with the text before it."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._open: list[tuple[str, list[str]]] = []
        self._namespaces: dict[str, list[str]] = {"": [""]}
        """For each prefix, the namespaces that the open elements declare."""

    def start(self, text: str, tag: str, attributes: list[str]) -> None:
        namespace, local, prefix = split(tag)
        used = {prefix: namespace}
        written = ""
        for name, value in sorted(zip(map(split, attributes[::2]), attributes[1::2], strict=True)):
            if name[2] not in ("", "xml"):
                used[name[2]] = name[0]
            written += f' {_qualified(name[2], name[1])}="{value.translate(ATTRIBUTE_ESCAPES)}"'
        new = sorted(p for p in used if self._namespaces.get(p, [])[-1:] != [used[p]])
        element = _qualified(prefix, local)
        self._pieces += [text.translate(TEXT_ESCAPES), "<", element]
        for prefix in new:
            self._namespaces.setdefault(prefix, []).append(used[prefix])
            declared = used[prefix].translate(ATTRIBUTE_ESCAPES)
            self._pieces.append(f' xmlns{":" if prefix else ""}{prefix}="{declared}"')
        self._pieces += [written, ">"]
        self._open.append((element, new))

    def end(self, text: str) -> bool:
        """Whether the element that ends is part of the literal."""
        self._pieces.append(text.translate(TEXT_ESCAPES))
        if not self._open:
            return False
        element, declared = self._open.pop()
        for prefix in declared:
            self._namespaces[prefix].pop()
        self._pieces.append(f"</{element}>")
        return True

    def finish(self) -> str:
        """The lexical form. The next literal starts afresh."""
        lexical = "".join(self._pieces)
        self._pieces.clear()
        return lexical


def _qualified(prefix: str, local: str) -> str:
    return f"{prefix}:{local}" if prefix else local
