"""Supply-chain network design with uncertain numbers.

The names in `__all__` are the whole public API. They load on first use, so that importing is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from scxl.version import __version__

if TYPE_CHECKING:
    from scxl.api.functions import (
        check,
        compare,
        export,
        from_frames,
        frontier,
        greenfield,
        import_files,
        new,
        rank_suppliers,
        read,
        solve,
        stress,
        sweep,
    )
    from scxl.api.results import Result, Study
    from scxl.batches.questions import what_if
    from scxl.batches.running import batch
    from scxl.data.network import Network
    from scxl.data.problems import InputError, Problem, RunError
    from scxl.solving.session import Progress, Watch

__all__ = [
    "InputError",
    "Network",
    "Problem",
    "Progress",
    "Result",
    "RunError",
    "Study",
    "Watch",
    "__version__",
    "batch",
    "check",
    "compare",
    "export",
    "from_frames",
    "frontier",
    "greenfield",
    "import_files",
    "new",
    "rank_suppliers",
    "read",
    "solve",
    "stress",
    "sweep",
    "what_if",
]
_HOMES = (
    "data.problems",
    "data.network",
    "solving.session",
    "api.results",
    "api.functions",
    "batches.running",
    "batches.questions",
)


def __getattr__(name: str) -> Any:
    for home in _HOMES if name in __all__ else ():
        if name in vars(module := import_module(f"scxl.{home}")):
            return getattr(module, name)
    raise AttributeError(f"module 'scxl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
