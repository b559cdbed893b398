"""The messages and hints of the MDTO-XML reader."""

from typing import NamedTuple

from mdto_graph.i18n import Text


class Mistake(NamedTuple):
    message: Text
    hint: Text
    mended: bool  # whether reading puts it right without loss
    rule: str = "structure"


NO_ROOT = Mistake(
    Text("Het hoofdelement MDTO ontbreekt: het bestand begint met {name}.",
         "The root element MDTO is missing: the file starts with {name}."),
    Text('Zet het object binnen <MDTO xmlns="{namespace}">…</MDTO>.',
         'Put the object inside <MDTO xmlns="{namespace}">…</MDTO>.'),
    mended=True,
)  # fmt: skip
NAMESPACE = Mistake(
    Text("Het element {name} heeft de namespace {found}; die van MDTO-XML is {namespace}.",
         "The element {name} has the namespace {found}; that of MDTO-XML is {namespace}."),
    Text('Schrijf xmlns="{namespace}" in het hoofdelement.', 'Write xmlns="{namespace}" on the root element.'),
    mended=True,
)  # fmt: skip
NO_NAMESPACE = NAMESPACE._replace(
    message=Text("Het element {name} heeft geen namespace; die van MDTO-XML is {namespace}.",
                 "The element {name} has no namespace; that of MDTO-XML is {namespace}."),
)  # fmt: skip
NO_OBJECT = Mistake(
    Text("Het element MDTO bevat geen informatieobject en geen bestand.",
         "The element MDTO holds no informatieobject and no bestand."),
    Text("Zet de attributen binnen <informatieobject> of <bestand>.",
         "Put the attributes inside <informatieobject> or <bestand>."),
    mended=False,
)  # fmt: skip
SEVERAL_OBJECTS = Mistake(
    Text("Een MDTO-XML-bestand beschrijft één object; dit heeft er {count}.",
         "An MDTO-XML file describes one object; this one has {count}."),
    Text("Geef elk object een eigen bestand; convert --to mdto-xml doet dat.",
         "Give each object a file of its own; convert --to mdto-xml does that."),
    mended=True,
)  # fmt: skip
MISSPELT = Mistake(
    Text("Het element {name} bestaat niet in {parent}.", "There is no element {name} in {parent}."),
    Text("Schrijf {meant}.", "Write {meant}."),
    mended=True,
)
UNKNOWN = Mistake(
    MISSPELT.message,
    Text("Laat het weg. Eigen metagegevens horen in een apart bestand, genoemd in aanvullendeMetagegevens.",
         "Leave it out. Your own metadata belongs in a file of its own, named in aanvullendeMetagegevens."),
    mended=False,
)  # fmt: skip
MISPLACED = Mistake(MISSPELT.message, Text("Het hoort in {parents}.", "It belongs in {parents}."), mended=False)
ORDER = Mistake(
    Text("De volgorde klopt niet: {name} komt vóór {other}.", "The order is wrong: {name} comes before {other}."),
    Text("De volgorde in {parent} is: {order}.", "The order in {parent} is: {order}."),
    mended=True,
)
REPEATED = Mistake(
    Text("{name} mag maar één keer in {parent} staan.", "{name} may occur only once in {parent}."),
    Text("Laat de herhaling weg.", "Leave the repeat out."),
    mended=True,
)
EMPTY_GROUP = Mistake(
    Text("De groep {name} is leeg.", "The group {name} is empty."),
    Text("Laat de lege groep {name} weg, of vul haar in.", "Leave out the empty group {name}, or fill it in."),
    mended=True,
    rule="empty-value",
)
STRAY_TEXT = Mistake(
    Text("{name} heeft tekst buiten de onderliggende elementen.", "{name} has text outside its child elements."),
    Text("Zet de tekst in een element, of laat hem weg.", "Put the text in an element, or leave it out."),
    mended=False,
)
NOT_TEXT = Mistake(
    Text("{name} mag alleen tekst bevatten, maar bevat het element {child}.",
         "{name} may hold only text, but holds the element {child}."),
    Text("Schrijf de waarde direct in {name}, en het teken < als &lt;.",
         "Write the value directly in {name}, and the character < as &lt;."),
    mended=False,
)  # fmt: skip
XML_ATTRIBUTE = Mistake(
    Text("{name} heeft het XML-attribuut {key}, dat MDTO-XML niet kent.",
         "{name} has the XML attribute {key}, which MDTO-XML does not have."),
    Text("Laat {key} weg.", "Leave {key} out."),
    mended=False,
)  # fmt: skip
BY_XML_ATTRIBUTE = {
    "xsi:nil": Mistake(
        Text("{name} heeft xsi:nil, en dat staat MDTO-XML nergens toe.",
             "{name} has xsi:nil, which MDTO-XML allows nowhere."),
        Text("Laat xsi:nil weg, en een element zonder waarde helemaal.",
             "Leave xsi:nil out, and an element without a value altogether."),
        mended=True,
    ),
    "xsi:type": Mistake(
        Text("xsi:type noemt een type dat niet past bij {name}.", "xsi:type names a type that does not fit {name}."),
        XML_ATTRIBUTE.hint,
        mended=True,
    ),
}  # fmt: skip
STRAY_SPACE = Mistake(
    Text("{name} heeft het onzichtbare teken {code} tussen zijn elementen.",
         "{name} has the invisible character {code} between its elements."),
    Text("Spring alleen in met gewone spaties of tabs.", "Indent only with ordinary spaces or tabs."),
    mended=True,
)  # fmt: skip
