"""Locates the compiled LAMMPS plugin.

`import lammps` runs `library_folder` with no guard, so this module stays trivial.
"""

import os

LIBRARY_NAME = "memrodsplugin.so"


def library_folder() -> str:
    """Return the folder that holds the plugin, for LAMMPS_PLUGIN_PATH."""
    if chosen := os.environ.get("MEMRODS_PLUGIN_DIR"):
        return chosen
    # An editable install keeps the sources and the built library in different folders.
    folders = [os.path.join(root, "lib") for root in __path__]
    built = (name for name in folders if os.path.exists(os.path.join(name, LIBRARY_NAME)))
    return next(built, folders[0])
