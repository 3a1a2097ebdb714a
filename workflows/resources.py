"""Where the files that ship with the workflow are."""

from pathlib import Path

_HERE = Path(__file__).parent
MAIN_RULES = _HERE / "rules" / "main.smk"
PROFILES = _HERE / "profiles"
TEMPLATES = _HERE / "templates"
