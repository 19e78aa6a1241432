"""Where the C library is. setup.py reads this file too, so it imports nothing of the package."""

import os
import sys
from pathlib import Path

LIBRARY = "libhtm16xx" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


def places() -> list[Path]:
    """The folder that HTM16XX_NATIVE names; or else the installed package, and a checkout's usual output folder."""
    named = os.environ.get("HTM16XX_NATIVE")
    if named:
        return [Path(named).resolve() / LIBRARY]
    package = Path(__file__).resolve().parent
    return [package / LIBRARY, package.parent.parent.parent / "artifacts" / "native" / LIBRARY]
