"""rebarbridge: design a concrete building from its IFC model. What `__all__` names is public, and nothing else is."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bridge.api import Design, design
    from mappings.elements import InputError

__all__ = ["Design", "InputError", "design"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `rebarbridge --help` does not wait for the solver.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("mappings.elements" if name == "InputError" else "bridge.api"), name)
