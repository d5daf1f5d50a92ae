"""Files to bytes, and bytes to text: compression and character encodings."""

from __future__ import annotations

import os
import sys
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE
from io import BytesIO

from reasoner.budget import current_budget
from reasoner.errors import InputError
from reasoner.owl.ontology import Omission
from reasoner.syntax import limits
from reasoner.syntax.sniffing import sniff
from reasoner.syntax.structure.lexical import located
from reasoner.syntax.syntaxes import extension_of

STANDARD_INPUT = "standard input"

_MARKS = (
    (BOM_UTF8, "utf-8"),
    (BOM_UTF32_LE, "utf-32-le"),
    (BOM_UTF32_BE, "utf-32-be"),
    (BOM_UTF16_LE, "utf-16-le"),
    (BOM_UTF16_BE, "utf-16-be"),
)
_ZERO_BYTES: dict[tuple[bool, ...], str] = {
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
}
_ARCHIVES = {b"PK\x03\x04": "zip", b"BZh9": "bzip2", b"\xfd7zXZ": "xz", b"\x28\xb5\x2f\xfd": "zstd"}
_CHUNK = 1 << 20


def read_file(path: str) -> bytes:
    """The content of a file, or for `-` of standard input."""
    name = STANDARD_INPUT if path == "-" else path
    content = BytesIO()
    try:
        stream = sys.stdin.buffer if path == "-" else open(path, "rb")  # noqa: SIM115
        try:
            _check_size(0 if path == "-" else os.fstat(stream.fileno()).st_size, name)
            while chunk := stream.read(_CHUNK):
                content.write(chunk)
                _check_size(content.tell(), name)
        finally:
            if path != "-":
                stream.close()
    except FileNotFoundError:
        raise InputError("there is no such file; check the path", name) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"the file cannot be read: {cause}", name) from None
    return content.getvalue()


def decode(data: bytes, source: str, omissions: list[Omission] | None = None) -> str:
    """The text of a document. An encoding that is in doubt is added to `omissions`."""
    if data.startswith(b"\x1f\x8b"):
        data = _decompressed(data, source)
    for magic, archive in _ARCHIVES.items():
        if data.startswith(magic):
            raise InputError(f"this is a {archive} archive; unpack it, or use gzip", source)
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    marked = marked or _ZERO_BYTES.get(tuple(byte == 0 for byte in data[:4]))
    declared = None if marked else _declared_encoding(data, source)
    encoding = marked or declared or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        stated = bool(marked or declared)
        if not stated and omissions is not None and _predates_unicode(before, source):
            reason = "ambiguous encoding: bytes that are not UTF-8 read as Windows-1252"
            omissions.append(Omission(reason, f"from line {before.count(chr(10)) + 1}", source))
            return _with_windows_1252(data)
        reason = _undecodable(error, encoding, stated)
        raise located(reason, source, before, len(before)) from None
    if declared and omissions is not None and not data.isascii() and _is_utf8(data):
        reason = "ambiguous encoding: read as declared, though the file is also valid UTF-8"
        omissions.append(Omission(reason, declared, source))
    return text.lstrip("\ufeff")


def _check_size(size: int, source: str) -> None:
    current_budget().check()
    if size > limits.MAX_DOCUMENT_BYTES:
        limit = limits.MAX_DOCUMENT_BYTES >> 20
        raise InputError(f"the document is larger than the limit of {limit:,} MB; split it", source)


def _decompressed(data: bytes, source: str) -> bytes:
    import gzip
    import zlib

    packed, content = BytesIO(data), BytesIO()
    try:
        with gzip.GzipFile(fileobj=packed) as stream:
            while chunk := stream.read(_CHUNK):
                content.write(chunk)
                _check_size(content.tell(), source)
                # Measured against what has been consumed, so that a bomb is refused at its start.
                allowed = limits.MAX_COMPRESSION_RATIO * packed.tell()
                if content.tell() > max(allowed, limits.FREE_EXPANSION_BYTES):
                    raise InputError(
                        f"the gzip stream expands more than the limit of "
                        f"{limits.MAX_COMPRESSION_RATIO} times; if that is meant, unpack it first",
                        source,
                    )
    except EOFError:
        raise InputError("the gzip stream is cut short; get the whole file", source) from None
    except (OSError, zlib.error) as error:
        raise InputError(f"the gzip stream is damaged: {error}", source) from None
    return content.getvalue()


def _declared_encoding(data: bytes, source: str) -> str | None:
    """The encoding of an XML declaration, unless UTF-8 reads the document in its place."""
    head = data[:300].lstrip()
    if not head.startswith(b"<?xml"):
        return None
    value = head.partition(b"?>")[0].partition(b"encoding")[2].lstrip(b" \t\r\n=")
    name = value[1:].partition(value[:1] or b'"')[0].decode("ascii", "replace")
    # A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    plain = name.lower().replace("-", "")
    if plain in ("", "utf8", "ascii", "usascii", "unicode") or plain.startswith(("utf16", "utf32")):
        return None
    probe = "<a.xn--a \\u0041+AGE-"
    try:
        if plain != "idna" and probe.encode().decode(name) == probe:
            return name
    except (LookupError, ValueError):
        pass
    raise InputError(f"the encoding {name!r} is not known; save the file as UTF-8", source, 1, 1)


def _predates_unicode(start: str, source: str) -> bool:
    """The other syntaxes are UTF-8 by definition."""
    try:
        return sniff(start, source) in ("obo", "krss")
    except InputError:
        return extension_of(source) in (".obo", ".krss")


def _with_windows_1252(data: bytes) -> str:
    table = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}
    return data.decode(errors="surrogateescape").translate(table)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _undecodable(error: UnicodeDecodeError, encoding: str, stated: bool) -> str:
    byte = error.object[error.start]
    if error.end >= len(error.object) and (
        "end of data" in error.reason or "trunc" in error.reason
    ):
        return f"the file ends inside a {encoding.upper()} character (is it cut short?)"
    if stated:
        return f"the byte 0x{byte:02X} is not {encoding.upper()}, the encoding that the file states"
    guess = bytes([byte]).decode("cp1252", "replace")
    return (
        f"the encoding is ambiguous: the byte 0x{byte:02X} is not UTF-8, and no other encoding is "
        f"declared (in Latin-1 or Windows-1252 it would be {guess!r}); save the file as UTF-8"
    )
