"""`memrods init`: set up a folder in which `snakemake` runs the main job or an example."""

import shlex
import shutil
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Final

from memrods.workflows.resources import EXAMPLES, PROFILES, TEMPLATES
from memrods.workflows.settings.validation import nearest

# In a checkout, the examples lie beside whatever their decks have written.
_INPUTS: Final = "in.*", "*.mol", "*.csv", "*.py"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, nargs="?", help="made if need be; files in it are never replaced"
    )
    parser.add_argument("--example", metavar="NAME", help="copy this example too")
    parser.add_argument("--list", action="store_true", help="name the examples")


def run(args: Namespace) -> int:
    examples = _examples()
    if args.list:
        for word, path in examples.items():
            print(word.ljust(16), path.read_text("utf-8").splitlines()[0].strip('#" '))
        return 0
    if (folder := args.folder) is None:
        raise ValueError("name a folder, or give --list")
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, not a folder")
    sources = {Path(name): TEMPLATES / name for name in ("Snakefile", "config.yaml")}
    for profile in sorted(PROFILES.glob("*/config.yaml")):
        sources["profiles" / profile.relative_to(PROFILES)] = profile
    command = "snakemake --cores 2"
    if args.example is not None:
        if not (example := examples.get(args.example.removesuffix(".yaml").removesuffix(".py"))):
            raise ValueError(
                f"there is no example {args.example!r}. {nearest(args.example, examples)}"
            )
        sources |= {Path(path.name): path for path in (example, *_named_in(example))}
        commands = {".yaml": f"{command} --config file=", ".py": "python "}
        command = commands.get(example.suffix, "lmp -in ") + example.name
    for name, source in sources.items():
        target = folder / name
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
            print(f"wrote {target}")
        elif target.read_bytes() != source.read_bytes():
            print(f"kept your {target}")
    print(f"Next: cd {shlex.quote(str(folder))} && {command}")
    return 0


def _examples() -> dict[str, Path]:
    found = {path.stem: path for end in ("yaml", "py") for path in EXAMPLES.glob(f"*.{end}")}
    return dict(sorted((found | {path.name: path for path in EXAMPLES.glob("in.*")}).items()))


def _named_in(example: Path) -> list[Path]:
    """Return the files that it reads, or that must run before it, and theirs in turn."""
    inputs = [path for pattern in _INPUTS for path in EXAMPLES.glob(pattern)]
    found = [example]
    for path in found:
        text = path.read_text("utf-8")
        found += [other for other in inputs if other.name in text and other not in found]
    return found[1:]
