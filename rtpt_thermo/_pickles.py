"""The paths by which pickles name our classes: public ones now, and former private ones."""

import importlib
import importlib.abc
import importlib.machinery
import sys
from types import ModuleType

# Private modules that the pickles of a release name, and where their classes are today.
_FORMER_MODULES = {
    "vapor": "stored",
    "vapor._correlations": "stored",
    "vapor._gas": "stored",
    "vapor._liquid": "stored",
    "vapor._model": "stored",
    "activity._bond_fields": "stored",
    "activity._bond_states": "stored",
    "activity._clusters": "stored",
    "activity._speciation": "stored",
    "export._survey": "export._isotherm",
}
_FORMER_NAMES = {"VaporModel": "System"}


def name_publicly(module: str, *others: type) -> None:
    """Make pickles name the classes in a public module's ``__all__``, and ``others``, by it."""
    names = vars(sys.modules[module])
    for cls in (*map(names.get, names.get("__all__", ())), *others):
        if isinstance(cls, type):
            cls.__module__, names[cls.__name__] = module, cls


class _FormerModules(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(
        self, name: str, *_: object, **__: object
    ) -> importlib.machinery.ModuleSpec | None:
        if name.partition("rtpt_thermo.")[::2] not in (("", old) for old in _FORMER_MODULES):
            return None
        return importlib.machinery.ModuleSpec(name, self, is_package=True)

    def exec_module(self, module: ModuleType) -> None:
        home = _FORMER_MODULES[module.__name__.removeprefix("rtpt_thermo.")]
        today = vars(importlib.import_module(f"rtpt_thermo.{home}"))
        vars(module).update({name: cls for name, cls in today.items() if isinstance(cls, type)})
        vars(module).update({old: today[new] for old, new in _FORMER_NAMES.items() if new in today})


sys.meta_path.append(_FormerModules())
