"""Calls a module's `main` with less overhead than `python -m` has.

    python -m memrods.workflows.short_job MODULE ARGUMENT...

The scientific libraries create a great many lasting objects. Searching those for garbage, during
the imports and again on exit, takes a third of the time of a short analysis job.
"""

import gc
import sys
from importlib import import_module

if __name__ == "__main__":
    gc.disable()
    module = import_module(sys.argv[1])
    gc.freeze()
    gc.enable()
    module.main(*sys.argv[2:])
    gc.freeze()
