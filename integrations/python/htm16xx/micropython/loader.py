"""Loads a script and its drivers as MicroPython would, and leaves the rest of the process with Python's own modules."""

from __future__ import annotations

import __future__
import ast
import builtins
import importlib.machinery
import itertools
import os
import sys
import sysconfig
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, Optional, Sequence, TypeVar, Union

from .._units import LONGEST_RUN
from . import standins
from .catches import Catches
from .clock import Clock

# Names that no script can have.
_ON_LOOP = "<loop>"
_WAIT_FOR_EVER = "<for ever>"
_ON_CATCH = "<catch>"

_Node = TypeVar("_Node", bound=ast.AST)


class _Hooks(ast.NodeTransformer):
    """Starts each pass of a loop with a call to the clock, and each exception handler with a call that records it."""

    def __init__(self) -> None:
        self._numbers = itertools.count()

    def visit_While(self, loop: ast.While) -> ast.AST:
        is_endless = isinstance(loop.test, ast.Constant) and bool(loop.test.value)
        if is_endless and all(isinstance(statement, ast.Pass) for statement in loop.body):
            return self._start_with(loop, _WAIT_FOR_EVER)
        return self._start_with(loop, _ON_LOOP, next(self._numbers))

    def visit_For(self, loop: ast.For) -> ast.AST:
        return self._start_with(loop, _ON_LOOP, next(self._numbers))

    def visit_comprehension(self, loop: ast.comprehension) -> ast.AST:
        self.generic_visit(loop)
        always = ast.UnaryOp(ast.Not(), _call(_ON_LOOP, next(self._numbers)))
        loop.ifs.insert(0, _placed(always, loop.iter))
        return loop

    def visit_ExceptHandler(self, handler: ast.ExceptHandler) -> ast.AST:
        self.generic_visit(handler)
        if not isinstance(handler.body[-1], ast.Raise):
            named = set() if handler.type is None else {node.id for node in ast.walk(handler.type) if isinstance(node, ast.Name)}
            catches_all = handler.type is None or bool(named & {"Exception", "BaseException"})
            handler.body.insert(0, _placed(ast.Expr(_call(_ON_CATCH, catches_all)), handler))
        return handler

    def _start_with(self, loop: Union[ast.While, ast.For], function: str, *arguments: int) -> ast.AST:
        self.generic_visit(loop)
        loop.body.insert(0, _placed(ast.Expr(_call(function, *arguments)), loop.test if isinstance(loop, ast.While) else loop.iter))
        return loop


def _call(function: str, *arguments: int) -> ast.Call:
    return ast.Call(ast.Name(function, ast.Load()), [ast.Constant(each) for each in arguments], [])


def _placed(new: _Node, at: ast.AST) -> _Node:
    for node in ast.walk(new):
        ast.copy_location(node, at)
    return new


class Loader:
    """Finds and loads modules during a ``with`` block. The standard library and installed packages are left to Python."""

    def __init__(self, script: Path, clock: Clock, catches: Catches) -> None:
        self._script = script
        self._clock = clock
        self._folders = [str(script.resolve().parent), str(script.resolve().parent / "lib")]
        self._hooks = _Hooks()
        self._builtins: dict[str, object] = {
            **vars(builtins),
            **standins.BUILTINS,
            "__import__": self._import,
            "print": self._print,
            _ON_CATCH: catches.add,
            _ON_LOOP: clock.on_loop,
            _WAIT_FOR_EVER: lambda: clock.spend(LONGEST_RUN),
        }
        self._loaded: list[str] = []

    def __enter__(self) -> Loader:
        # Each run loads its drivers afresh, even one that the process has imported for itself.
        names = {entry.stem for folder in self._folders for entry in Path(folder).glob("*.py")} - {"__main__"}
        self._hidden = {name: sys.modules.pop(name) for name in names & sys.modules.keys() if _is_users(sys.modules[name].__spec__)}
        self._path = sys.path[:]
        sys.path[:0] = self._folders
        sys.meta_path.insert(sys.meta_path.index(importlib.machinery.PathFinder), self)
        importlib.invalidate_caches()
        return self

    def __exit__(self, *_: object) -> None:
        sys.meta_path.remove(self)
        sys.path[:] = self._path
        for name in self._loaded:
            sys.modules.pop(name, None)
        sys.modules.update(self._hidden)

    def run(self, source: bytes) -> None:
        path = str(self._script)
        exec(self._compile(source, path), {"__name__": "__main__", "__file__": path, "__builtins__": self._builtins})

    # These three are importlib's protocol.

    def find_spec(self, name: str, path: Optional[Sequence[str]], target: object = None) -> Optional[importlib.machinery.ModuleSpec]:
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        if spec is None or not _is_users(spec):
            return None
        self._loaded.append(name)
        if spec.origin is not None:
            spec.loader = self  # type: ignore[assignment]
        return spec

    def create_module(self, spec: importlib.machinery.ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        path = str(module.__file__)
        vars(module)["__builtins__"] = self._builtins
        exec(self._compile(Path(path).read_bytes(), path), vars(module))

    def _compile(self, source: bytes, path: str) -> CodeType:
        # MicroPython does not evaluate annotations, which may therefore name anything.
        tree = self._hooks.visit(ast.parse(source, path))
        code: CodeType = compile(tree, path, "exec", __future__.annotations.compiler_flag, dont_inherit=True)
        return code

    def _import(self, name: str, globals: Any = None, locals: Any = None, fromlist: Sequence[str] = (), level: int = 0) -> ModuleType:
        stand_in = standins.module(name) if level == 0 else None
        return stand_in or builtins.__import__(name, globals, locals, fromlist, level)

    def _print(self, *values: object, **options: Any) -> None:
        # What a handler prints as the run's end unwinds it never happened on the board.
        if not self._clock.is_halted:
            print(*values, **options)


def _is_users(spec: Optional[importlib.machinery.ModuleSpec]) -> bool:
    """Whether it is Python source, or a folder of it, from outside Python's own and the installed packages."""
    if spec is None or not (spec.origin or ".py").endswith(".py"):
        return False
    path = Path(spec.origin or [*(spec.submodule_search_locations or ()), os.curdir][0])
    return not path.is_relative_to(sysconfig.get_path("stdlib")) and not {"site-packages", "dist-packages"} & set(path.parts)
