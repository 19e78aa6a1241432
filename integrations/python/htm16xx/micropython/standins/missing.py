"""What is not simulated can be imported, since scripts import more than they use. Using it ends the run."""

from types import CoroutineType, ModuleType
from typing import NoReturn

from ..mcu import Mcu


class Missing:
    def __init__(self, name: str) -> None:
        self._name = name

    def _refuse(self, *arguments: object, **_: object) -> NoReturn:
        for argument in arguments:
            if isinstance(argument, CoroutineType):
                # Python would warn that it was never awaited.
                argument.close()
        Mcu.running().refuse(self._name)

    __call__ = __getattr__ = __getitem__ = __setitem__ = __mro_entries__ = _refuse


class MissingModule(ModuleType):
    def __getattr__(self, name: str) -> Missing:
        return missing(self.__name__, name)


def missing(module: str, name: str) -> Missing:
    """For a module's ``__getattr__``."""
    if name.startswith("__"):
        raise AttributeError(name)
    return Missing(f"{module}.{name}")
