"""Command-line options made from the settings."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from mdto_graph.cli.base import GroupedOption
from mdto_graph.settings import ENVIRONMENT_PREFIX, Settings

_FIELDS = {field.name: field for field in fields(Settings)}
STORE = ("data", "base_url", "closed", *(name for name in _FIELDS if name.startswith("store_")))
LIMITS = ("encoding", "max_file_mb", "max_unpacked_mb", "max_files", "max_nesting")
ALL = tuple(_FIELDS)

_CHOICES = {"query_engine": click.Choice(["auto", "oxigraph"])}
_TYPES: dict[object, click.ParamType[Any]] = {
    int: click.IntRange(min=0),
    float: click.FloatRange(min=0, min_open=True),
    Path: click.Path(path_type=Path, file_okay=False),
}


def with_settings(*names: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command an option for each named setting, and pass them to it together as `settings`."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def run(**arguments: Any) -> None:
            settings = Settings(**{name: arguments.pop(name) for name in names})
            command(settings=settings, **arguments)

        decorated: Callable[..., None] = run
        for name in reversed(names):
            decorated = _option(name)(decorated)
        return decorated

    return decorate


def _option(name: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    field = _FIELDS[name]
    flag = f"--{name.replace('_', '-')}"
    kind: dict[str, Any]
    if field.type is bool:
        kind = {"is_flag": True}
        flag += f"/--no-{flag[2:]}" if field.default else ""
    else:
        kind = {
            "type": _CHOICES.get(name) or _TYPES.get(field.type, click.STRING),
            "multiple": isinstance(field.default, tuple),
        }
    return click.option(
        flag,
        name,
        cls=GroupedOption,
        heading="Store" if name in STORE else "Reading" if name in LIMITS else "Settings",
        default=field.default,
        envvar=ENVIRONMENT_PREFIX + name.upper(),
        show_default=bool(field.default),
        help=field.metadata["help"],
        **kind,
    )
