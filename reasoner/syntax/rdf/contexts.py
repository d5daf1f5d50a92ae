"""The remote contexts of JSON-LD, downloaded and put in the place of their addresses."""

from __future__ import annotations

import json
from typing import Any, final

from reasoner.errors import InputError
from reasoner.syntax.decoding import decode
from reasoner.syntax.fetching import download, remember
from reasoner.syntax.structure.lexical import resolved

_ACCEPT = "application/ld+json, application/json;q=0.9"
_MAX_CONTEXTS = 50


def with_contexts(text: str, source: str, base: str) -> str:
    """The same document, referring to no other. One that is not JSON is left to the parser."""
    inliner = _Inliner(source)
    try:
        document = inliner.parse(text, base)
        return json.dumps(document, ensure_ascii=False) if inliner.contexts else text
    except (ValueError, RecursionError):
        return text


@final
class _Inliner:
    def __init__(self, source: str) -> None:
        self.contexts: dict[str, list[Any] | None] = {}
        self._source = source

    def parse(self, text: str, base: str) -> Any:
        def complete(node: dict[str, Any]) -> dict[str, Any]:
            if "@context" in node:
                node["@context"] = self._inlined(node["@context"], base)
            return node

        return json.loads(text, object_hook=complete)

    def _inlined(self, context: Any, base: str) -> list[Any]:
        parts: list[Any] = []
        for part in context if isinstance(context, list) else [context]:
            if isinstance(part, str):
                parts += self._remote(resolved(part, base))
            elif isinstance(part, dict) and isinstance(part.get("@import"), str):
                merged: dict[str, Any] = {}
                for imported in self._remote(resolved(part.pop("@import"), base)):
                    merged |= imported if isinstance(imported, dict) else {}
                parts.append(merged | part)
            else:
                parts.append(part)
        return parts

    def _remote(self, url: str) -> list[Any]:
        if url not in self.contexts:
            if len(self.contexts) == _MAX_CONTEXTS:
                raise InputError(f"more than {_MAX_CONTEXTS} remote contexts", self._source)
            self.contexts[url] = None
            found = download(url, _ACCEPT, cached=True)
            try:
                parts = self.parse(decode(found.content, url), found.url)["@context"]
            except (ValueError, LookupError, TypeError):
                raise InputError(f"{url} is not a JSON-LD context", self._source) from None
            if len(parts) > _MAX_CONTEXTS:
                raise InputError(f"{url} has more than {_MAX_CONTEXTS} contexts", self._source)
            self.contexts[url] = parts
            remember(url, found)
        context = self.contexts[url]
        if context is None:
            raise InputError(f"the JSON-LD context {url} includes itself", self._source)
        return context
