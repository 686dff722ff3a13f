"""From a path or a dict to the engine's study. A dict becomes TOML, so that it is read as any config is."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native

if TYPE_CHECKING:
    from ._engine import Study

Config = str | os.PathLike[str] | Mapping[str, Any]
Overrides = Mapping[str, Any] | Iterable[str]

_LONG_LIST = 12  # entries; more get a line each


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _members(table: Mapping[Any, Any], path: str) -> Iterator[str]:
    for key, value in table.items():
        if not isinstance(key, str):
            raise TypeError(f"the keys of {path or 'a config'} must be strings, not {key!r}")
        if value is not None:
            spelled = key if re.fullmatch(r"\w+", key, re.ASCII) else _quoted(key)
            yield f"{spelled} = {toml_value(value, f'{path}.{key}'.lstrip('.'))}"


def toml_value(value: Any, path: str) -> str:
    """Tables are inline. TOML writers move them behind plain values, which would reorder a scan's axes."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str | os.PathLike):
        return _quoted(os.fsdecode(value))
    if isinstance(value, Integral) and abs(int(value)) < 2**63:
        return str(int(value))
    if isinstance(value, Real):
        return repr(float(value))
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_members(value, path))} }}"
    if isinstance(value, Iterable) and not isinstance(value, bytes | set | frozenset):
        entries = [toml_value(entry, path) for entry in value]
        return "[" + (", " if len(entries) <= _LONG_LIST else ",\n  ").join(entries) + "]"
    raise TypeError(f"{path} needs a number, a string, a list or a dict, not {type(value).__name__}")


def toml_text(config: Mapping[str, Any]) -> str:
    tables = {name: table for name, table in config.items() if isinstance(table, Mapping)}
    lines = list(_members({key: value for key, value in config.items() if key not in tables}, ""))
    for name, table in tables.items():
        lines += [f"[{name if str(name).isidentifier() else _quoted(str(name))}]", *_members(table, name), ""]
    return "\n".join(lines)


def assignments(overrides: Overrides) -> list[str]:
    """As `--set` takes them."""
    if not isinstance(overrides, Mapping):
        return [overrides] if isinstance(overrides, str) else [str(each) for each in overrides]
    values: dict[str, Any] = {}
    for key, value in overrides.items():
        is_table = isinstance(value, Mapping) and "." not in key
        values |= {f"{key}.{name}": each for name, each in value.items()} if is_table else {key: value}
    return [f"{key}={toml_value(value, key)}" for key, value in values.items()]


def without_lines(message: str) -> str:
    """The lines of the text that a dict became mean nothing to its author."""
    return re.sub(r"^study:\d+: | at study:\d+", "", message)


@contextmanager
def plain_messages() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        if type(error) is ValueError:
            error.args = (without_lines(str(error)),)
        raise


@dataclass(frozen=True)
class Recipe:
    """All that a study is read from."""

    path: str | None
    text: str
    overrides: list[str]

    @staticmethod
    def of(config: Config, overrides: Overrides) -> Recipe:
        if isinstance(config, Mapping):
            return Recipe(None, toml_text(config), assignments(overrides))
        if not isinstance(config, str | os.PathLike):
            raise TypeError(f"a config is a path or a dict, not {type(config).__name__}")
        return Recipe(os.fsdecode(config), "", assignments(overrides))

    def from_anywhere(self) -> Recipe:
        return self if self.path is None else replace(self, path=os.path.abspath(self.path))

    def read(self) -> Study:
        with plain_messages():
            if self.path is None:
                return _native.engine.Study.from_text(self.text, self.overrides)
            return _native.engine.Study.from_file(self.path, self.overrides)
