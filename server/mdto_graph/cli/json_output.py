"""JSON on standard output."""

import json
import re

import click

_UNESCAPED_CONTROL = re.compile(r"[\x7f-\x9f]")


def print_json(value: object) -> None:
    """With letters as they are, and every control character escaped."""
    text = json.dumps(value, ensure_ascii=False, indent=2)
    click.echo(_UNESCAPED_CONTROL.sub(lambda control: f"\\u{ord(control[0]):04x}", text))
