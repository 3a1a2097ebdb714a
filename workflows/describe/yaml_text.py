"""Reads YAML as people write it: any Unicode encoding, `1e5` a number, and no key twice."""

import codecs
import re
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any, Final

import yaml

from memrods.workflows.describe import frozen_files

MAX_BYTES: Final = 1_000_000
MAX_VALUES: Final = 20_000
"""With every alias spelt out. A long text counts as several."""
MAX_DEPTH: Final = 20
TEXT_KEYS: Final = (
    *("study", "results", "records", "after", "positions", "observables"),
    *("file", "lmp", "plugin", "launcher"),
)
"""Their values are names, however much they look like numbers."""
_LONGEST_NUMBER: Final = 100

# PyYAML follows YAML 1.1, where 1e5 is text, 010 is eight, 1:30 is ninety and `no` is false.
_INTEGER = re.compile(r"[-+−]?[0-9]+(_[0-9]+)*$")
_FLOAT = re.compile(r"[-+−]?([0-9]+(_[0-9]+)*\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?$")
_BOOLEAN = re.compile(r"(?i)(true|false)$")
_NULL = re.compile(r"(~|null|Null|NULL|)$")
_TAG = "tag:yaml.org,2002:"


class _Fault(yaml.MarkedYAMLError):
    def __init__(self, problem: str, mark: Any) -> None:
        super().__init__(problem=problem, problem_mark=mark)


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def __init__(self, text: str, keys: Sequence[str] = ()) -> None:
        super().__init__(text)
        self._keys, self._depth, self._values = list(keys), 0, 0
        self._sizes: dict[int, int] = {}

    def compose_node(self, parent: Any, index: Any) -> Any:
        """Count and name each value as it is read, so that a refusal comes early."""
        mark, before = self.peek_event().start_mark, self._values  # type: ignore[no-untyped-call]
        is_alias, has_key = self.check_event(yaml.AliasEvent), isinstance(index, yaml.ScalarNode)
        self._keys += [index.value] if has_key else []
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise _Fault(f"it is nested more than {MAX_DEPTH} levels deep", mark)
        node: Any = super().compose_node(parent, index)
        if is_alias:
            self._values += self._sizes.get(id(node), MAX_VALUES)  # it has none inside itself
        else:
            self._values += 1 + (len(node.value) // 100 if node.id == "scalar" else 0)
            self._sizes[id(node)] = self._values - before
        if self._values > MAX_VALUES:
            raise _Fault(f"it is over the limit of {MAX_VALUES:,} values, counting aliases", mark)
        if node.tag == "!plain":
            is_key = isinstance(parent, yaml.MappingNode) and index is None
            if is_key or (is_text(self._keys) and not _NULL.match(node.value)):
                node = yaml.ScalarNode(f"{_TAG}str", node.value, mark)
            elif not node.value and _needs_value(self._keys):
                raise _Fault(f"{self._keys[-1]} has no value. Give it one, or leave it out", mark)
        self._depth -= 1
        del self._keys[len(self._keys) - has_key :]
        return node

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise _Fault(f"the key {key.value!r} is given twice", key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def is_text(keys: Sequence[str]) -> bool:
    """Say whether the value under these nested keys is a name."""
    return bool(keys) and keys[-1].rpartition(".")[2] in TEXT_KEYS


def _needs_value(keys: Sequence[str]) -> bool:
    """A blank is null, which for these is not the same as leaving the key out."""
    if keys and keys[0] in ("sweep", "stages"):
        return len(keys) > 1 + (keys[0] == "stages")
    return list(keys) == ["tension"]


def scalar(text: str) -> Any:
    """Return what `text` means when it stands unquoted in a file."""
    if len(text) > _LONGEST_NUMBER:
        return text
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


def parse_setting(entry: str) -> dict[str, Any]:
    """Return the meaning of KEY=VALUE on the command line. What is not YAML is text."""
    key, equals, text = entry.partition("=")
    if not equals or (not text.strip() and _needs_value([key])):
        raise ValueError(f"--config takes KEY=VALUE, not {entry!r}")
    try:
        return {key: _Loader(text, [key]).get_single_data()}
    except _Fault as fault:
        raise ValueError(f"--config {key}: {fault.problem}") from None
    except yaml.YAMLError:
        return {key: text}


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
    if frozen_files.source_of(path).stat().st_size > MAX_BYTES:
        raise ValueError(f"{path} is larger than the {MAX_BYTES:,} bytes that it may have")
    raw = frozen_files.read_bytes(path)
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
