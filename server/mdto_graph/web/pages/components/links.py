"""Addresses in pages. All are relative to the host, so that any port and any path prefix will do."""

from collections.abc import Mapping
from urllib.parse import quote, urlencode

from flask import request


def url(path: str, **query: object) -> str:
    """A path of this site. Parameters without a value are left out."""
    return with_query(f"{request.script_root}/{quote(path)}", query)


def here(**changes: object) -> str:
    """The current address with some parameters changed, or with None removed."""
    # `lang` is left out because a cookie carries it from then on.
    return with_query(url(request.path.lstrip("/")), {**request.args.to_dict(), "lang": None, **changes})


def with_query(address: str, query: Mapping[str, object]) -> str:
    given = {name: value for name, value in query.items() if value is not None and value != ""}
    joint = "&" if "?" in address else "?"
    return f"{address}{joint}{urlencode(given)}" if given else address


def outside(address: str) -> str | None:
    """An address from metadata, if it is safe as a link: `javascript:` and the like stay text."""
    return address if address.lower().startswith(("http://", "https://")) else None
