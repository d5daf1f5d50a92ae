"""What the engine's integers stand for.

Each of these is a type of its own for the type checker, so that a role cannot be passed as a
concept. At run time all are `i64`, which costs nothing and lets a `vec` hold them. That is why this
module is not compiled. The operations on each type are where the type is introduced: concepts,
roles and assertions in `clauses/numbering.py`, rows in `table.py`, reasons in `tableau/reasons.py`.
"""

from typing import TYPE_CHECKING, NewType

from mypy_extensions import i64

if TYPE_CHECKING:
    Concept = NewType("Concept", i64)
    """A class expression in negation normal form."""
    Role = NewType("Role", i64)
    """An object property, the inverse of one, or a data property."""
    Range = NewType("Range", i64)
    """A data range. One that holds a single value is a *constant*."""
    Individual = NewType("Individual", i64)
    """An individual's id in the dictionary of terms."""
    Membership = NewType("Membership", i64)
    """A class assertion: an individual and a concept."""
    Arc = NewType("Arc", i64)
    """A property assertion as its source sees it: a role and an individual."""
    Row = NewType("Row", i64)
    """A place in a `Table`."""
    Reasons = NewType("Reasons", i64)
    """What a fact of the tableau rests on."""
else:
    Concept = Role = Range = Individual = Membership = Arc = Row = Reasons = i64
