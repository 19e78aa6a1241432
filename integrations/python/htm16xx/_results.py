"""What a chip says of the firmware."""

import enum
from dataclasses import dataclass, field
from typing import Optional


class Severity(enum.IntEnum):
    NOTE = 0
    WARNING = 1
    ERROR = 2


@dataclass(frozen=True)
class Finding:
    """A rule that fired. Its name never changes, while the other texts may."""

    rule: str
    severity: Severity
    message: str
    fix: str = field(repr=False)
    occurrences: int = field(repr=False)
    first_time: int = field(repr=False)
    part_of: Optional[str] = field(repr=False)
    """The rule of another finding that explains this one."""
    summary: str = field(repr=False)

    def __str__(self) -> str:
        return self.summary


@dataclass(frozen=True)
class Report:
    """The verdict, and what ``htm16xx check`` would print. It is true if it passed."""

    passed: bool
    text: str

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.text
