"""Puts the C library into the package: the one in HTM16XX_NATIVE, or else a fresh build."""

import os
import runpy
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent / "Simulator.Native"
LIBRARY: str = runpy.run_path(str(HERE / "htm16xx" / "_location.py"))["LIBRARY"]


def cannot_build(why: str) -> SystemExit:
    named = os.environ.get("HTM16XX_NATIVE")
    instead = f"HTM16XX_NATIVE is {named}, which does not have it" if named else "HTM16XX_NATIVE does not name a folder that has it"
    return SystemExit(f"error: htm16xx needs its C library, {LIBRARY}. {instead}, and {why}")


def publish(folder: str) -> Path:
    dotnet = shutil.which("dotnet")
    if not PROJECT.is_dir():
        raise cannot_build("its source is not here. Install from integrations/python in a whole checkout.")
    if dotnet is None:
        raise cannot_build("there is no dotnet on the PATH to build it with. Install the .NET 10 SDK, or set HTM16XX_NATIVE.")
    if subprocess.run([dotnet, "publish", "-c", "Release", "-o", folder, "--nologo", "-v", "quiet"], cwd=PROJECT).returncode != 0:
        raise cannot_build("'dotnet publish' failed, as shown above. It needs the .NET 10 SDK, and gcc, clang or Visual C++ to link.")
    return Path(folder, LIBRARY)


class BuildWithLibrary(build_py):
    def run(self) -> None:
        # setuptools would keep an earlier build's files if they look newer, as they may in a copied folder.
        shutil.rmtree(Path(self.build_lib, "htm16xx"), ignore_errors=True)
        super().run()
        package = Path(HERE if self.editable_mode else self.build_lib, "htm16xx")
        named = os.environ.get("HTM16XX_NATIVE")
        if named and Path(named, LIBRARY).is_file():
            shutil.copy(Path(named, LIBRARY), package)
            return
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(publish(folder), package)


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(distclass=PlatformDistribution, cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})
