"""Every IRI that is minted, under one base URL."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from typing import Literal
from urllib.parse import urlsplit

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.terms import PREFIXES, Namespace, Term, iri, local_name
from mdto_graph.settings import DEFAULT_BASE_URL

_NAME = re.compile(r"[a-z0-9][a-z0-9_-]{0,63}")
_NO_BASE_URL = Text(
    "De basis-URL {url!r} moet de vorm https://example.org of https://example.org/mdto hebben.",
    "The base URL {url!r} must be like https://example.org or https://example.org/mdto.",
)
_NO_NAME = Text(
    "{name!r} kan niet de naam van {what} zijn: gebruik hooguit 64 kleine letters, cijfers, koppeltekens en "
    "liggende streepjes, zoals {example!r}.",
    "{name!r} cannot be the name of {what}: use at most 64 lower-case letters, digits, hyphens and underscores, "
    "such as {example!r}.",
)
_NAMED = {"an archive": "een archief", "a list": "een begrippenlijst"}


@dataclass(frozen=True)
class Iris:
    """Mints the IRIs of archives, objects, lists and begrippen under one base URL."""

    base: str = DEFAULT_BASE_URL  # without a closing slash

    @classmethod
    def under(cls, url: str | None) -> "Iris":
        """The IRIs under a base URL that a user gave."""
        base = (url or DEFAULT_BASE_URL).rstrip("/")
        try:
            parts = urlsplit(iri(base)[1:-1])
        except ValueError:
            parts = urlsplit("")
        if parts.scheme not in ("http", "https") or not parts.netloc or "?" in base or "#" in base:
            raise UsageError(_NO_BASE_URL.format(url=url))
        return cls(base)

    def term(self, path: str) -> Term:
        return f"<{self.base}/{path}>"

    def path(self, term: Term) -> str | None:
        """The part of an IRI after the base and its slash, or None if it was minted elsewhere."""
        return term[len(self.base) + 2 : -1] if term.startswith(f"<{self.base}/") else None

    def archive(self, name: str) -> Term:
        return self.term(f"id/archief/{name}")

    def imports(self, name: str) -> Term:
        """The named graph that records an archive's imports."""
        return self.term(f"id/archief/{name}/imports")

    def begrippenlijst(self, name: str) -> Term:
        return self.term(f"id/begrippenlijst/{name}")

    def begrip(self, list_name: str, name: str) -> Term:
        return self.term(f"id/begrip/{list_name}/{name}")

    def object(self, kind: Term, archive: str, key: str) -> Term:
        """An object of the class `kind`, such as `id/informatieobject/{archive}/{key}`."""
        return self.term(f"id/{local_name(kind).lower()}/{archive}/{key}")

    @cached_property
    def skolem_prefix(self) -> str:
        """How the term for a stored blank node starts. The rest is a hash of what the node says."""
        return f"<{self.base}/.well-known/genid/"

    def is_skolem(self, term: Term) -> bool:
        return term.startswith(self.skolem_prefix)

    @cached_property
    def mg(self) -> Namespace:
        """This product's own few terms, from `ontology/graph.ttl`."""
        return Namespace(f"{self.base}/def/graph#")

    @cached_property
    def tmlo(self) -> Namespace:
        return Namespace(f"{self.base}/def/tmlo#")

    @cached_property
    def prefixes(self) -> dict[str, str]:
        return {**PREFIXES, "mg": str(self.mg), "tmlo": str(self.tmlo)}


def check_name(name: str, what: Literal["an archive", "a list"]) -> str:
    """Archive and list names stand in IRIs and file names, on file systems that may ignore case."""
    if not _NAME.fullmatch(name):
        example = slug(name)[:64].strip("-") or "gemeente-2024"
        raise UsageError(_NO_NAME.format(name=name, what=Text(_NAMED[what], what), example=example))
    return name


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def slug(label: str) -> str:
    """A label in lower case with hyphens: `Blijvend te bewaren` gives `blijvend-te-bewaren`."""
    return re.sub(r"[^a-z0-9]+", "-", without_accents(label).casefold()).strip("-")
