"""pip installs the package with its library, offline."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from htm16xx._location import LIBRARY, places

PACKAGE = Path(__file__).resolve().parents[1]


class Checkout:
    """A copy of the package's folder where it lies in a checkout, and an empty environment to install it into."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.package = root / "integrations/python"
        shutil.copytree(PACKAGE, self.package, ignore=shutil.ignore_patterns("build", "*.egg-info", ".*_cache", "libhtm16xx.*"))
        (root / "Simulator.Native").mkdir()
        (root / "path").mkdir()
        venv.create(root / "venv", system_site_packages=True)

    def python(self, *arguments: str, **settings: str) -> "subprocess.CompletedProcess[str]":
        environment = {name: value for name, value in os.environ.items() if name not in ("HTM16XX_NATIVE", "PYTHONPATH")}
        program = self.root / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
        return subprocess.run(
            [program, *arguments], cwd=self.root, env={**environment, "PATH": str(self.root / "path"), **settings}, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def install(self, *options: str, **settings: str) -> "subprocess.CompletedProcess[str]":
        return self.python("-m", "pip", "install", "--no-index", "--no-build-isolation", *options, str(self.package), **settings)

    def has_working_package(self) -> bool:
        test = "import htm16xx, pathlib; print(htm16xx.Chip('tm1638').part, pathlib.Path(htm16xx.__file__).with_name('py.typed').exists())"
        return self.python("-c", test).stdout == "TM1638 True\n"


@pytest.fixture
def checkout(tmp_path: Path) -> Checkout:
    return Checkout(tmp_path)


@pytest.fixture
def library() -> Path:
    return next(place for place in places() if place.is_file())


@pytest.mark.parametrize("options", [[], ["--editable"]])
def test_the_named_library_is_installed_too(checkout: Checkout, library: Path, options: list[str]) -> None:
    result = checkout.install(*options, HTM16XX_NATIVE=str(library.parent))
    if not options:
        shutil.rmtree(checkout.package)

    assert result.returncode == 0, result.stdout
    assert checkout.has_working_package()


def test_without_one_it_is_built(checkout: Checkout, library: Path) -> None:
    # A real build takes minutes, and is what made the library that this one hands over.
    dotnet = checkout.root / "path/dotnet"
    dotnet.write_text(f"""#!{sys.executable}
import os, shutil, sys
assert sys.argv[1] == "publish" and os.path.basename(os.getcwd()) == "Simulator.Native"
shutil.copy({str(library)!r}, sys.argv[sys.argv.index("-o") + 1])
""")
    dotnet.chmod(0o755)
    result = checkout.install()

    assert result.returncode == 0, result.stdout
    assert checkout.has_working_package()


def test_with_neither_the_message_says_what_to_do(checkout: Checkout) -> None:
    result = checkout.install()

    assert result.returncode != 0 and "Traceback" not in result.stdout
    assert f"needs its C library, {LIBRARY}" in result.stdout and "Install the .NET 10 SDK, or set HTM16XX_NATIVE" in result.stdout


def test_an_earlier_build_is_not_installed(checkout: Checkout, library: Path) -> None:
    checkout.install(HTM16XX_NATIVE=str(library.parent))
    (built,) = checkout.package.glob("build/*/htm16xx/__init__.py")
    built.write_text("raise ImportError('stale')")
    checkout.install("--force-reinstall", HTM16XX_NATIVE=str(library.parent))

    assert checkout.has_working_package()
