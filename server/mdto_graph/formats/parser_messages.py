"""The common errors of the XML, RDF, JSON and zip parsers, in plain Dutch and English.

An error that is not listed here keeps the parser's own English words.
"""

import re

from mdto_graph.errors import os_error_text
from mdto_graph.formats.errors import one_line
from mdto_graph.i18n import Text

_OWN_WORDS = Text("de parser meldt ‘{words}’.", "{words}.")
_CUT_SHORT = Text(
    "het bestand houdt te vroeg op. Is het volledig gekopieerd?", "the file ends too soon. Was it copied in full?"
)
_CONTROL = Text("er staat een stuurteken dat hier niet mag.", "it has a control character that is not allowed here.")
_UNCLOSED_TEXT = Text(
    "een tekst heeft geen afsluitend aanhalingsteken op dezelfde regel.",
    "a text has no closing quotation mark on the same line.",
)

_XML = {
    r"tag mismatch: (?P<open>\S+) line (?P<line>\d+) and (?P<close>\S+)": Text(
        "<{open}> van regel {line} wordt gesloten met </{close}>.", "<{open}> of line {line} is closed by </{close}>."
    ),
    r"Premature end of data in tag (?P<open>\S+) line (?P<line>\d+)": Text(
        "het bestand houdt op voordat <{open}> van regel {line} is gesloten. Is het volledig gekopieerd?",
        "the file ends before <{open}> of line {line} is closed. Was it copied in full?",
    ),
    r"EntityRef": Text("een los teken & hoort als &amp; geschreven te zijn.", "a bare & must be written as &amp;."),
    r"Entity '(?P<name>[^']+)' not defined": Text(
        "&{name}; is niet gedeclareerd. Schrijf het teken of de tekst zelf.",
        "&{name}; is not declared. Write the character or the text itself.",
    ),
    r"Extra content at the end": Text(
        "er staat nog iets na het hoofdelement. Een bestand heeft één hoofdelement.",
        "something follows the root element. A file has one root element.",
    ),
    r"declaration allowed only at the start": Text(
        "<?xml …?> mag alleen helemaal aan het begin staan, ook zonder lege regel ervoor.",
        "<?xml …?> may stand only at the very start, without even an empty line before it.",
    ),
    r"Start tag expected|Document is empty": Text(
        "het bestand begint niet met een element.", "the file does not start with an element."
    ),
    r"Namespace prefix (?P<prefix>\S+) .*is not defined": Text(
        "het voorvoegsel {prefix} is niet gedeclareerd met xmlns:{prefix}.",
        "the prefix {prefix} is not declared with xmlns:{prefix}.",
    ),
    r"invalid Char value|invalid xmlChar value|out of allowed range|Invalid character": _CONTROL,
    r"invalid element name": Text(
        "een los teken < hoort als &lt; geschreven te zijn.", "a bare < must be written as &lt;."
    ),
    r"Attribute (?P<name>\S+) redefined": Text(
        "het XML-attribuut {name} staat er twee keer.", "the XML attribute {name} occurs twice."
    ),
    r"AttValue|attributes construct|mandates value for attribute|Unescaped '<'|String not (?:started|closed)": Text(
        'een XML-attribuut is niet geschreven als naam="waarde", met rechte aanhalingstekens.',
        'an XML attribute is not written as name="value", with straight quotation marks.',
    ),
    r"expected '>'|Couldn't find end of Start Tag|error parsing attribute name": Text(
        "een tag is niet gesloten met >.", "a tag is not closed by >."
    ),
    r"Comment not terminated|CData section not finished|no element found": _CUT_SHORT,
    r"Sequence '\]\]>'": Text("]]> hoort als ]]&gt; geschreven te zijn.", "]]> must be written as ]]&gt;."),
    r"Double hyphen within comment": Text("commentaar mag geen -- bevatten.", "a comment may not hold --."),
}
_RDF = {
    r"The prefix (?P<prefix>\S*) has not been declared": Text(
        "het voorvoegsel {prefix} is niet gedeclareerd met @prefix.",
        "the prefix {prefix} is not declared with @prefix.",
    ),
    r"A dot is expected|must be followed by a dot|should be followed by a dot": Text(
        "er ontbreekt een punt, puntkomma of komma, hier of aan het eind van de vorige regel.",
        "a full stop, semicolon or comma is missing, here or at the end of the line before.",
    ),
    r"should end with a '?\]|blank node property lists should end": Text(
        "er ontbreekt een ] of een puntkomma, hier of aan het eind van de vorige regel.",
        "a ] or a semicolon is missing, here or at the end of the line before.",
    ),
    r"Unexpected end": _CUT_SHORT,
    r"Line jumps are not allowed in string|Line jumps are not allowed in literal": _UNCLOSED_TEXT,
    r"Unexpected escape character|escape sequence": Text(
        "een \\ in een tekst hoort als \\\\ geschreven te zijn.", "a \\ in a text must be written as \\\\."
    ),
    r"Invalid IRI code point '(?P<sign>.*)'": Text(
        "een IRI mag het teken ‘{sign}’ niet bevatten.", "an IRI may not hold the character '{sign}'."
    ),
    r"Invalid IRI percent encoding": Text(
        "een % in een IRI hoort als %25 geschreven te zijn.", "a % in an IRI must be written as %25."
    ),
    r"(?P<found>.+) is not a valid (?:RDF )?(?:subject|graph name)": Text(
        "{found} kan niet het onderwerp van een triple zijn.", "{found} cannot be the subject of a triple."
    ),
    r"(?P<found>.+) is not a valid (?:RDF )?predicate": Text(
        "{found} staat waar een eigenschap hoort.", "{found} stands where a property belongs."
    ),
    r"(?P<found>.+) is not a valid (?:RDF )?object": Text(
        "{found} staat waar een waarde hoort. Tekst staat tussen rechte aanhalingstekens.",
        "{found} stands where a value belongs. Text stands between straight quotation marks.",
    ),
    r"'(?P<sign>.+)' is not allowed at the beginning of a prefix": Text(
        "het teken {sign} mag hier niet staan. Tekst staat tussen rechte aanhalingstekens, en een IRI tussen < en >.",
        "the character {sign} is not allowed here. Text stands between straight quotation marks, an IRI in < and >.",
    ),
    r"language (?:sub)?tag": Text(
        "een taalcode is niet geschreven als nl of nl-NL.", "a language tag is not written like nl or nl-NL."
    ),
    r"Unexpected text event: '(?P<text>.*)": Text(
        "er staat tekst buiten een eigenschap: '{text}.", "text stands outside a property: '{text}."
    ),
    r"buffer maximal size": Text(
        "een waarde is langer dan de limiet van 16 MB.", "a value is longer than the limit of 16 MB."
    ),
}
_JSON = {
    r"Expecting ',' delimiter": Text(
        "er ontbreekt een komma of een afsluitende haak.", "a comma or a closing bracket is missing."
    ),
    r"Expecting ':' delimiter": Text("er ontbreekt een dubbele punt.", "a colon is missing."),
    r"Expecting property name|trailing comma": Text(
        "hier hoort een sleutel tussen dubbele aanhalingstekens. Staat er een komma te veel?",
        "a key in double quotation marks belongs here. Is there a comma too many?",
    ),
    r"Expecting value": Text("hier ontbreekt een waarde.", "a value is missing here."),
    r"Unterminated string|Invalid control character": _UNCLOSED_TEXT,
    r"Invalid \\": _RDF[r"Unexpected escape character|escape sequence"],
    r"Extra data": Text("er staat nog iets na het document.", "something follows the document."),
}
_UNPACKING = {
    r"not a zip file": Text(
        "de inhoudsopgave van de zip ontbreekt. Is hij volledig gekopieerd?",
        "the zip's table of contents is missing. Was it copied in full?",
    ),
    r"^$|ended before|Truncated": _CUT_SHORT,
    r"multiple disks": Text(
        "de zip is in delen gesplitst. Pak hem eerst uit.", "the zip is split into parts. Unpack it first."
    ),
    r"CRC|[Ee]rror -?\d|while decompressing|Bad |Corrupt|Incorrect length|Not a gzipped|differ|Overlapped": Text(
        "de ingepakte gegevens zijn beschadigd. Kopieer of maak het bestand opnieuw.",
        "the packed data is damaged. Copy or make the file again.",
    ),
}


def xml_cause(message: str) -> Text:
    return _plain(message, _XML)


def rdf_cause(message: str) -> Text:
    return _plain(message, _RDF)


def json_cause(message: str) -> Text:
    return _plain(message, _JSON)


def unpacking_cause(error: Exception) -> Text:
    """For an error of the operating system, or of reading a zip or gzip."""
    if isinstance(error, OSError) and error.strerror:
        return Text("{cause}.", "{cause}.").format(cause=os_error_text(error))
    return _plain(str(error), _UNPACKING)


def _plain(message: str, known: dict[str, Text]) -> Text:
    words = one_line(message).removesuffix(".")
    for pattern, text in known.items():
        if match := re.search(pattern, words):
            return text.format(**match.groupdict())
    return _OWN_WORDS.format(words=words)
