"""The paper's claims, checked, and the tables and figures that show them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .comparison import Comparison, compare
    from .verification import Verification, verify

__all__ = ["Comparison", "Verification", "compare", "verify"]


def __getattr__(name: str) -> Any:
    """Import on first use: printing a table must not load SymPy and numba."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = ".comparison" if name.lower().startswith("compar") else ".verification"
    return getattr(import_module(module, __name__), name)
