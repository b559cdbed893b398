"""Convert element 21, Formaat, to the attributes of a Bestand."""

import re

from mdto_graph.formats.tmlo.to_mdto import derivations
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair, Remaining
from mdto_graph.formats.tmlo.values import read_size
from mdto_graph.i18n import Text
from mdto_graph.model.terms import MDTO, XSD, Term, literal, value_of

_PRONOM = re.compile(r"(?<![\w/])(?:x-)?fmt/\d+")
_MEDIA_TYPE = re.compile(r"(?:application|audio|font|image|message|model|multipart|text|video)/([\w.+-]+)")


def file_name(source: Remaining, nodes: GroupBuilder) -> Term | None:
    """The name with its extension, whether or not 21.2.1 has that already."""
    tmlo = nodes.iris.tmlo
    name = source.take(source.first_of(tmlo.bestandsnaam, tmlo.bestandsnaamNaam))
    if name is None:
        return None
    extension = "." + value_of(source.take(tmlo.extensie) or '""').lstrip(".")
    if extension == "." or value_of(name).lower().endswith(extension.lower()):
        return name
    return literal(value_of(name) + extension)


def file_properties(source: Remaining, nodes: GroupBuilder) -> tuple[list[Pair], list[Text]]:
    """Size, format and checksum; and in words, which of those were computed."""
    tmlo = nodes.iris.tmlo
    pairs: list[Pair] = []
    derived: list[Text] = []
    if (omvang := source.peek(tmlo.omvang)) is not None:
        size = read_size(value_of(omvang))
        pairs.append((MDTO.omvang, literal(str(size[0]) if size else value_of(omvang), XSD.integer)))
        if size and not size[1]:
            derived.append(derivations.OMVANG_FROM_LARGER_UNIT)
        else:
            source.take(tmlo.omvang)
    if (formaat := source.take(tmlo.bestandsformaat)) is not None:
        pairs.append((MDTO.bestandsformaat, _format(formaat, nodes)))
    for group in source.take_all(tmlo.fysiekeIntegriteit):
        checksum = nodes.remaining(group)
        node = nodes.group(
            MDTO.ChecksumGegevens,
            (MDTO.checksumAlgoritme, nodes.take_begrip(checksum, tmlo.checksumAlgoritme, MDTO.checksumAlgoritme)),
            (MDTO.checksumWaarde, checksum.take(tmlo.checksumWaarde)),
            (MDTO.checksumDatum, checksum.take_date(tmlo.checksumDatum, MDTO.checksumDatum)),
            kept=checksum.rest(),
        )
        pairs.append((MDTO.checksum, node))
        if checksum.peek(tmlo.checksumDatum):
            derived.append(derivations.CHECKSUM_DATUM_FROM_DAY)
    return pairs, derived


def _format(formaat: Term, nodes: GroupBuilder) -> Term:
    """A code of PRONOM or IANA gets its register's name, as in MDTO's own examples."""
    text = value_of(formaat)
    if pronom := _PRONOM.search(text):
        return nodes.begrip(formaat, literal(pronom[0]), literal("PRONOM-register"))
    if media_type := _MEDIA_TYPE.fullmatch(text):
        return nodes.begrip(literal(media_type[1]), formaat, literal("IANA Media types"))
    return nodes.unlisted(formaat, nodes.iris.tmlo.bestandsformaat)
