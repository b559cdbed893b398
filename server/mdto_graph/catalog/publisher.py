"""Who publishes the catalogue and on what terms, as the operator's settings give it. Nothing is made up for them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import quote

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import DCAT, DCTERMS, FOAF, RDF, Namespace, Term, Triple, iri, literal
from mdto_graph.settings import Settings

_VCARD = Namespace("http://www.w3.org/2006/vcard/ns#")
_EMAIL = re.compile(r"[^\s@]+@[^\s@]+\.[^\s@]+")
_NO_URL = Text(
    "{option} vraagt een webadres, zoals {example}, niet {value!r}.",
    "{option} takes a web address, such as {example}, not {value!r}.",
)
_NO_EMAIL = Text(
    "--contact vraagt een e-mailadres, niet {value!r}.", "--contact takes an e-mail address, not {value!r}."
)
_NO_NAME = Text(
    "Geef bij --publisher-uri ook de naam, met --publisher.", "--publisher-uri needs the name too: --publisher."
)


@dataclass(frozen=True)
class Publisher:
    name: str | None
    agent: Term | None
    contact_point: Term | None
    mailbox: Term | None
    license: Term | None

    @classmethod
    def of(cls, settings: Settings, iris: Iris) -> "Publisher":
        """Raises UsageError for a setting of the wrong form."""
        name = (settings.publisher or "").strip() or None
        agent = _url(
            settings.publisher_uri, "--publisher-uri", "https://identifier.overheid.nl/tooi/id/gemeente/gm0363"
        )
        if agent and not name:
            raise UsageError(_NO_NAME)
        address = (settings.contact or "").strip().removeprefix("mailto:")
        if address and not _EMAIL.fullmatch(address):
            raise UsageError(_NO_EMAIL.format(value=settings.contact))
        return cls(
            name=name,
            agent=agent or (iris.term(".well-known/void#publisher") if name else None),
            contact_point=iris.term(".well-known/void#contact") if address else None,
            mailbox=f"<mailto:{quote(address, safe='@+')}>" if address else None,
            license=_url(settings.license, "--license", "https://creativecommons.org/publicdomain/zero/1.0/"),
        )

    def publishes(self, resource: Term) -> Iterator[Triple]:
        """The publisher, contact point and licence of a catalogue, dataset or service."""
        stated = {DCTERMS.publisher: self.agent, DCAT.contactPoint: self.contact_point, DCTERMS.license: self.license}
        return ((resource, predicate, value) for predicate, value in stated.items() if value)

    def description(self) -> Iterator[Triple]:
        """What is said once about the nodes that `publishes` refers to."""
        if self.agent and self.name:
            yield from organisation(self.agent, self.name)
        if self.contact_point and self.mailbox:
            yield self.contact_point, RDF.type, _VCARD.Kind
            yield self.contact_point, _VCARD.fn, literal(self.name or self.mailbox[8:-1], language="nl")
            yield self.contact_point, _VCARD.hasEmail, self.mailbox


def organisation(agent: Term, name: str) -> Iterator[Triple]:
    yield agent, RDF.type, FOAF.Agent
    yield agent, RDF.type, FOAF.Organization
    yield agent, FOAF.name, literal(name, language="nl")


def _url(value: str | None, option: str, example: str) -> Term | None:
    if not value:
        return None
    try:
        if value.startswith(("http://", "https://")):
            return iri(value)
    except ValueError:
        pass
    raise UsageError(_NO_URL.format(option=option, example=example, value=value))
