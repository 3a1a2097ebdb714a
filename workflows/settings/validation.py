"""Validates settings with messages that name the key at fault."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, TypeVar, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from memrods.workflows.execution import Execution
from memrods.workflows.settings.strict import models_in

Model = TypeVar("Model", bound=BaseModel)

_GENERAL_KEYS = ("format", "file", *Execution.model_fields)
_LEAST_LIKENESS = 0.75  # two letters of four exchanged
_MOST_CHOICES = 80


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
        for inner in models_in(field.annotation):
            yield from _homes(inner, key, f"{path}.{name}{named}")


def _keys_at(model: type[BaseModel], location: Sequence[int | str]) -> list[str]:
    models = [model]
    for part in location:
        fields = [m.model_fields[str(part)] for m in models if part in m.model_fields]
        tagged = [m for m in models if any(f.default == part for f in m.model_fields.values())]
        if fields:
            models = [inner for field in fields for inner in models_in(field.annotation)]
        elif tagged and isinstance(part, str):
            models = tagged
    return [field.alias or name for m in models for name, field in m.model_fields.items()]
