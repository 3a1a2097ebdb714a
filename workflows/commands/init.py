"""`memrods init`: set up a folder in which `snakemake` runs the main job."""

import shlex
import shutil
from argparse import ArgumentParser, Namespace
from pathlib import Path

from memrods.workflows.resources import PROFILES, TEMPLATES


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="made if need be; files in it are never replaced")


def run(args: Namespace) -> int:
    folder: Path = args.folder
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, not a folder")
    sources = {Path(name): TEMPLATES / name for name in ("Snakefile", "config.yaml")}
    for profile in sorted(PROFILES.glob("*/config.yaml")):
        sources["profiles" / profile.relative_to(PROFILES)] = profile
    for name, source in sources.items():
        target = folder / name
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
            print(f"wrote {target}")
        elif target.read_bytes() != source.read_bytes():
            print(f"kept your {target}")
    print(f"Next: cd {shlex.quote(str(folder))} && snakemake --cores 2")
    return 0
