"""Loads the configuration, and validates it with messages that name the key at fault."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import reduce
from pathlib import Path
from typing import Any, Final, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from memrods.workflows.describe.execution import Execution
from memrods.workflows.describe.frozen_files import source_of
from memrods.workflows.describe.model import PISTON_MASS
from memrods.workflows.describe.yaml_text import is_text, parse_setting, read_yaml, scalar
from memrods.workflows.stored import NewerFormatError

Model = TypeVar("Model", bound=BaseModel)

FORMAT: Final = 3
DEFAULT_SCALE: Final = "quick"
DEFAULT_FILE: Final = Path("config.yaml")
_GENERAL_KEYS = ("format", "file", *Execution.model_fields)
_LEAST_LIKENESS = 0.75  # two letters of four exchanged
_MOST_CHOICES = 80


def load(
    files: Sequence[str | Path] = (),
    overrides: Mapping[str, Any] | None = None,
    default: Path | None = DEFAULT_FILE,
) -> tuple[dict[str, Any], Execution]:
    """Return the study's settings and the execution settings.

    `overrides` win over the files, and their key `file` names one more. With no file at all,
    `default` is read if it exists.
    """
    changes = _retyped(dict(overrides or {}))
    paths = [Path(file) for file in files]
    if (file := changes.pop("file", None)) is not None:
        paths.append(Path(str(file)).expanduser())
    is_named = bool(paths)
    if not paths and default and source_of(default).exists():
        paths.append(default)
    settings: dict[str, Any] = {}
    for path in paths:
        if not source_of(path).is_file():
            raise ValueError(f"there is no configuration file {path}")
        found = read_yaml(path)
        if is_named and _retyped(found) in ({}, *({"format": k + 1} for k in range(FORMAT))):
            raise ValueError(
                f"{path} has no settings. Fill it in, or leave it out to run the paper"
            )
        settings = merged(settings, _with_files(found, path.parent))
    settings = merged(settings, _with_files(changes, Path()))

    # Files could leave their format out when there was only one.
    version = _retyped(settings.pop("format", 1 if paths else FORMAT))
    if type(version) is not int or version < 1:
        raise ValueError(f"format: write {FORMAT}, not {version!r}")
    if version > FORMAT:
        raise NewerFormatError("the configuration", version, FORMAT)
    if version < FORMAT and is_of_paper(settings):
        settings = _with_earlier_scale(settings, version)
    execution = {key: settings.pop(key) for key in Execution.model_fields if key in settings}
    return settings, validate(Execution, execution)


def parse_settings(entries: Iterable[str]) -> dict[str, Any]:
    """Return the overrides that stand after --config."""
    return reduce(merged, map(parse_setting, entries), {})


def _with_earlier_scale(settings: dict[str, Any], version: int) -> dict[str, Any]:
    """Spell out what the scale meant in that format."""
    if settings.get("scale", DEFAULT_SCALE) == "quick":
        for later in range(version, FORMAT):
            quick = read_yaml(Path(__file__).with_name(f"quick_of_format_{later}.yaml"))
            settings = merged(quick, settings)
    return merged({"model": "printed", "flat": {"piston_mass": PISTON_MASS}}, settings)


def is_of_paper(settings: Mapping[str, Any]) -> bool:
    # A user's study is known also where `study` was forgotten.
    return not settings.keys() & {"study", "geometry", "rods", "inclusions", "sweep", "stages"}


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Return `base` with `changes` applied. Mappings are merged; lists are replaced."""
    result = dict(base)
    for key, value in changes.items():
        both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both else value
    return result


def validate(model: type[Model], data: Any, where: str = "") -> Model:
    """Return `data` as a `model`, or raise ValueError. `where` is the key that holds `data`."""
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        errors = failure.errors()
    # A misspelt key also leaves the right one missing, which is not worth a second line.
    errors = [error for error in errors if error["type"] == "extra_forbidden"] or errors
    lines = dict.fromkeys(_explain(error, model, where) for error in errors)
    raise ValueError("\n".join(list(lines)[:10]))


def _with_files(value: Any, folder: Path, key: str = "") -> Any:
    """Look for the files that are named beside the study file. Make `observables` a list."""
    if isinstance(value, dict):
        return {name: _with_files(item, folder, str(name)) for name, item in value.items()}
    if key == "observables":
        entries = value if isinstance(value, list) else [value] if value else []
        return [_with_files(e, folder, "positions") if ".py:" in f"{e}:" else e for e in entries]
    if isinstance(value, list):
        return [_with_files(item, folder, key) for item in value]
    is_file = isinstance(value, str) and key.rpartition(".")[2] == "positions"
    return str(folder / Path(value).expanduser()) if is_file else value


def _retyped(value: Any, key: str = "") -> Any:
    # A number may come as text: in quotes, or from Python.
    if isinstance(value, dict):
        return {name: _retyped(item, str(name)) for name, item in value.items()}
    if isinstance(value, list):
        return [_retyped(item, key) for item in value]
    if not isinstance(value, str) or (is_text([key]) and scalar(value) is not None):
        return value
    return scalar(value)


def _explain(error: ErrorDetails, model: type[BaseModel], where: str) -> str:
    location, given = error["loc"], error["input"]
    key = where + "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in location)
    context = error.get("ctx", {})
    if error["type"] == "extra_forbidden":
        valid = _keys_at(model, location[:-1])
        if len(location) == 1 and not where:
            valid += _GENERAL_KEYS
        homes = " or ".join(dict.fromkeys(_homes(model, str(location[-1]))))
        text = (
            f"this key belongs {homes}" if homes else f"unknown key. {nearest(location[-1], valid)}"
        )
    elif error["type"] in ("literal_error", "union_tag_invalid"):
        choices = re.findall(r"'([^']*)'", context.get("expected") or context["expected_tags"])
        given = context.get("tag", given)
        text = f"{given!r} is not allowed. {nearest(given, choices) if choices else error['msg']}"
    elif error["type"] == "value_error":
        text = str(context["error"])
    elif error["type"] == "missing":
        text = "this key is required"
    else:
        text = f"{error['msg'].removeprefix('Input ')}, but it is {given!r:.60}"
    return f"{key.lstrip('.')}: {text}" if key else text


def nearest(word: object, valid: Iterable[str]) -> str:
    choices = sorted(set(valid))
    lowered = {choice.lower(): choice for choice in choices}
    closest = get_close_matches(str(word).lower()[:200], lowered, n=1, cutoff=_LEAST_LIKENESS)
    suggestion = f"The nearest valid one is {lowered[closest[0]]!r}. " if closest else ""
    more = ", …" * (len(choices) > _MOST_CHOICES)
    return f"{suggestion}Choose from: {', '.join(choices[:_MOST_CHOICES])}{more}"


def _homes(model: type[BaseModel], key: str, path: str = "") -> Iterator[str]:
    """Say where else `key` is valid."""
    if key in model.model_fields:
        yield f"under {path[1:]}" if path else "at the top level"
    for name, field in model.model_fields.items():
        named = ".NAME" * (get_origin(field.annotation) is dict)
        for inner in _models_in(field.annotation):
            yield from _homes(inner, key, f"{path}.{name}{named}")


def _keys_at(model: type[BaseModel], location: Sequence[int | str]) -> list[str]:
    models = [model]
    for part in location:
        fields = [m.model_fields[str(part)] for m in models if part in m.model_fields]
        tagged = [m for m in models if any(f.default == part for f in m.model_fields.values())]
        if fields:
            models = [inner for field in fields for inner in _models_in(field.annotation)]
        elif tagged and isinstance(part, str):
            models = tagged
    return [field.alias or name for m in models for name, field in m.model_fields.items()]


def _models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_in(argument)]
