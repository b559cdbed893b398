"""Parse dates, periods, sizes and language codes as TMLO deliveries spell them."""

import re
from decimal import Decimal
from functools import cache, lru_cache

from mdto_graph.formats.tmlo.elements import fold
from mdto_graph.model.dates import well_formed
from mdto_graph.model.terms import XSD, Term, literal
from mdto_graph.model.written_dates import parse_written_date

_DATE_TYPES = (XSD.date, XSD.dateTime, XSD.gYear, XSD.gYearMonth)
_UNTIL = re.compile(r"\s+(?:-|t/m|tot en met)\s+|\s*[–/]\s*|(?<=^\d{4})-(?=\d{4}$)")

_SIZE = re.compile(
    r"(?P<number>\d[\d., ]{0,30}?) ?"
    r"(?:(?P<prefix>[kmgtpezy])(?:i?b|(?:ilo|ega|iga|era|eta|xa|etta|otta)?bytes?)|b|bytes?)?"
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:([., ])\d{3})(?:\1\d{3})*")

# ISO 639-2, in both its forms, for each language that ISO 639-1 has a shorter code for.
_SHORTER = """
aar:aa abk:ab afr:af aka:ak amh:am ara:ar arg:an asm:as ava:av ave:ae aym:ay aze:az bak:ba bam:bm bel:be ben:bn bih:bh
bis:bi bod:bo tib:bo bos:bs bre:br bul:bg cat:ca ces:cs cze:cs cha:ch che:ce chu:cu chv:cv cor:kw cos:co cre:cr cym:cy
wel:cy dan:da deu:de ger:de div:dv dzo:dz ell:el gre:el eng:en epo:eo est:et eus:eu baq:eu ewe:ee fao:fo fas:fa per:fa
fij:fj fin:fi fra:fr fre:fr fry:fy ful:ff gla:gd gle:ga glg:gl glv:gv grn:gn guj:gu hat:ht hau:ha heb:he her:hz hin:hi
hmo:ho hrv:hr hun:hu hye:hy arm:hy ibo:ig ido:io iii:ii iku:iu ile:ie ina:ia ind:id ipk:ik isl:is ice:is ita:it jav:jv
jpn:ja kal:kl kan:kn kas:ks kat:ka geo:ka kau:kr kaz:kk khm:km kik:ki kin:rw kir:ky kom:kv kon:kg kor:ko kua:kj kur:ku
lao:lo lat:la lav:lv lim:li lin:ln lit:lt ltz:lb lub:lu lug:lg mah:mh mal:ml mar:mr mkd:mk mac:mk mlg:mg mlt:mt mon:mn
mri:mi mao:mi msa:ms may:ms mya:my bur:my nau:na nav:nv nbl:nr nde:nd ndo:ng nep:ne nld:nl dut:nl nno:nn nob:nb nor:no
nya:ny oci:oc oji:oj ori:or orm:om oss:os pan:pa pli:pi pol:pl por:pt pus:ps que:qu roh:rm ron:ro rum:ro run:rn rus:ru
sag:sg san:sa sin:si slk:sk slo:sk slv:sl sme:se smo:sm sna:sn snd:sd som:so sot:st spa:es sqi:sq alb:sq srd:sc srp:sr
ssw:ss sun:su swa:sw swe:sv tah:ty tam:ta tat:tt tel:te tgk:tg tgl:tl tha:th tir:ti ton:to tsn:tn tso:ts tuk:tk tur:tr
twi:tw uig:ug ukr:uk urd:ur uzb:uz ven:ve vie:vi vol:vo wln:wa wol:wo xho:xh yid:yi yor:yo zha:za zho:zh chi:zh zul:zu
nederlands:nl engels:en duits:de frans:fr fries:fy latijn:la spaans:es
"""


@lru_cache(maxsize=4096)
def read_date(text: str) -> Term:
    """A date as an XML Schema literal. What is no date, or could be two, stays plain text."""
    for spelling in (_iso_form(text), text):
        if spelling is None or (spelling.isdigit() and len(spelling) != 4):
            continue
        for datatype in _DATE_TYPES:
            if well_formed(spelling, datatype):
                return literal(spelling, datatype)
    return literal(text)


def is_date(term: Term) -> bool:
    return term[-1] == ">"


def read_period(text: str) -> tuple[Term, Term] | None:
    """The two ends of `2012-2017` or `01.01.2012 t/m 31.12.2017`."""
    ends = [read_date(end) for end in _UNTIL.split(text)]
    return (ends[0], ends[1]) if len(ends) == 2 and all(map(is_date, ends)) else None


def _iso_form(text: str) -> str | None:
    written = parse_written_date(text)
    return None if written is None or written.ambiguous or written.time is None else written.date + written.time


def read_size(text: str) -> tuple[int, bool] | None:
    """A size in bytes, and whether it was given in bytes. None if it is no size, or could be two.

    As the Richtlijn says, a kB has 1024 bytes. Without a unit a whole number is bytes, as in ToPX, and a fraction is
    megabytes, as in the Achterhoek profile.
    """
    match = _SIZE.fullmatch(" ".join(text.lower().split()))
    if match is None:
        return None
    number, prefix, bare = match["number"], match["prefix"], match.end("number") == match.end()
    if grouped := _THOUSANDS.fullmatch(number):
        if (prefix or bare) and grouped[1] != " " and number.count(grouped[1]) == 1:
            return None  # 1.024 MB is about one megabyte, or about a thousand
        number = number.replace(grouped[1], "")
    if number.isdigit() and not prefix:
        return int(number), True
    if not re.fullmatch(r"\d+(?:[.,]\d+)?", number) or not (prefix or bare):
        return None
    return round(Decimal(number.replace(",", ".")) * 1024 ** ("kmgtpezy".index(prefix or "m") + 1)), False


@cache
def _shorter() -> dict[str, str]:
    return {pair[:-3]: pair[-2:] for pair in _SHORTER.split()}


def language_tag(text: str) -> str:
    """The shortest code, as MDTO asks: `dut` and `NLD` give `nl`."""
    return _shorter().get(fold(text)) or (text.lower() if len(text) <= 3 else text)
