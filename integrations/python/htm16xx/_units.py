"""Quantities as people type them. Times are picoseconds."""

import re
from decimal import Decimal
from typing import Mapping, Optional

NS = 1000
US = 1000 * NS
MS = 1000 * US
SECOND = 1000 * MS
LONGEST_RUN = 50 * 86400 * SECOND

TIMES = {"ps": 1, "ns": NS, "us": US, "\u00b5s": US, "\u03bcs": US, "ms": MS, "s": SECOND, "min": 60 * SECOND, "h": 3600 * SECOND}
HERTZ = {"": 1, "hz": 1, "k": 10**3, "khz": 10**3, "m": 10**6, "mhz": 10**6}
OHMS = {"": 1, "k": 10**3, "m": 10**6}
PICOFARADS = {"p": 1, "pf": 1, "n": 10**3, "nf": 10**3, "u": 10**6, "uf": 10**6}


def parse(text: str, units: Mapping[str, int]) -> Optional[int]:
    """A number and one of the units, in either case; None for anything else. Zero needs no unit."""
    match = re.fullmatch(r"\s*([0-9]{1,18}(?:\.[0-9]*)?|\.[0-9]+)\s*(\S*)\s*", text.lower())
    if match is None:
        return None
    number, unit = Decimal(match[1]), match[2]
    if number == 0 and not unit:
        return 0
    return round(number * units[unit]) if unit in units else None


def time_text(time: int) -> str:
    """Such as ``2.5 ms``."""
    unit = next((name for name in ("s", "ms", "us", "ns") if time >= TIMES[name]), "ps")
    return f"{time / TIMES[unit]:.6f}".rstrip("0").rstrip(".") + " " + unit
