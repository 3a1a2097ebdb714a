"""Reads YAML as people write it: any Unicode encoding, `1e5` a number, and no key twice."""

import codecs
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any, Final

import yaml

MAX_BYTES: Final = 1_000_000

# PyYAML follows YAML 1.1, where 1e5 is text, 010 is eight, 1:30 is ninety and `no` is false.
_INTEGER = re.compile(r"[-+−]?[0-9]+(_[0-9]+)*$")
_FLOAT = re.compile(r"[-+−]?([0-9]+(_[0-9]+)*\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?$")
_BOOLEAN = re.compile(r"(?i)(true|false)$")
_NULL = re.compile(r"(~|null|Null|NULL|)$")
_TAG = "tag:yaml.org,2002:"


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key {key.value!r} is given twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def scalar(text: str) -> Any:
    """Return what `text` means when it stands unquoted in a file."""
    if _INTEGER.match(text):
        return int(text.replace("−", "-"))
    if _FLOAT.match(text):
        return float(text.replace("−", "-"))
    if _BOOLEAN.match(text):
        return text.lower() == "true"
    return None if _NULL.match(text) else text


_Loader.add_implicit_resolver(f"{_TAG}merge", re.compile("<<$"), ["<"])
_Loader.add_implicit_resolver("!plain", re.compile(""), None)
_Loader.add_constructor("!plain", lambda _, node: scalar(node.value))


def parse_value(text: str) -> Any:
    """Return the meaning of a value on the command line. What is not YAML is text."""
    try:
        return yaml.load(text, _Loader)
    except yaml.YAMLError:
        return text


def read_yaml(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        data = yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        hint = ": use spaces, not tabs" if "'\\t'" in str(error.problem) else ""
        problem = " ".join(filter(None, [error.context, error.problem]))
        raise ValueError(f"{path}{line}: {problem}{hint}") from None
    except yaml.YAMLError as error:
        raise ValueError(f"{path} is not YAML text: {' '.join(str(error).split())}") from None
    if data is not None and not isinstance(data, dict):
        raise ValueError(f"{path} must consist of `key: value` lines, with a space after the colon")
    return {str(key): value for key, value in (data or {}).items()}


def read_text(path: Path) -> str:
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"{path} is larger than the {MAX_BYTES:,} bytes that it may have")
    raw = path.read_bytes()
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        # Text pasted from a web page is often indented with no-break spaces.
        return raw.decode(encoding).replace("\u00a0", " ")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise ValueError(f"{path}, line {line}: this is not Unicode: save it as UTF-8") from None
