"""Relative IRIs resolve by RFC 3986, whatever the scheme of the base."""

import pytest

from reasoner.syntax.structure.lexical import resolved


@pytest.mark.parametrize(
    ("base", "expected"),
    [
        ("tag:example.org,2020:o/b", "tag:example.org,2020:o/A"),
        ("s3://bucket/o/b", "s3://bucket/o/A"),
        ("http://example.org/a//b/c", "http://example.org/a//b/A"),
    ],
)
def test_a_name_replaces_the_last_segment(base, expected):
    assert resolved("A", base) == expected
