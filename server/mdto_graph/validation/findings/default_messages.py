"""Default messages, by constraint component, for shapes that have no `sh:message`."""

from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import RDF, SH, Term, compact, is_blank, is_literal, local_name, value_of

_MESSAGES = {
    "minCount": Text("Er zijn te weinig waarden: het minimum is {x}.", "There are too few values: the least is {x}."),
    "maxCount": Text("Er zijn te veel waarden: het maximum is {x}.", "There are too many values: the most is {x}."),
    "class": Text("De waarde is niet van de klasse {x}.", "The value is not of the class {x}."),
    "datatype": Text("De waarde is geen geldige {x}.", "The value is not a valid {x}."),
    "nodeKind": Text("De waarde is niet van de soort {x}.", "The value is not of the kind {x}."),
    "pattern": Text("De waarde past niet in het patroon {x}.", "The value does not match the pattern {x}."),
    "minLength": Text("De waarde is korter dan {x} tekens.", "The value is shorter than {x} characters."),
    "maxLength": Text("De waarde is langer dan {x} tekens.", "The value is longer than {x} characters."),
    "minInclusive": Text("De waarde moet ten minste {x} zijn.", "The value must be at least {x}."),
    "maxInclusive": Text("De waarde mag hooguit {x} zijn.", "The value must be at most {x}."),
    "minExclusive": Text("De waarde moet groter zijn dan {x}.", "The value must be more than {x}."),
    "maxExclusive": Text("De waarde moet kleiner zijn dan {x}.", "The value must be less than {x}."),
    "in": Text("De waarde is niet een van: {x}.", "The value is not one of: {x}."),
    "hasValue": Text("De waarde {x} ontbreekt.", "The value {x} is missing."),
    "languageIn": Text("De taal van de waarde is niet een van: {x}.", "The value's language is not one of: {x}."),
    "uniqueLang": Text("Twee waarden hebben dezelfde taal.", "Two values have the same language."),
    "equals": Text("De waarden zijn niet dezelfde als die van {x}.", "The values are not the same as those of {x}."),
    "disjoint": Text("De waarde is ook een waarde van {x}.", "The value is also a value of {x}."),
    "lessThan": Text("De waarde moet kleiner zijn dan {x}.", "The value must be less than {x}."),
    "lessThanOrEquals": Text("De waarde mag niet groter zijn dan {x}.", "The value must not be more than {x}."),
    "closed": Text("Deze eigenschap is hier niet toegestaan.", "This property is not allowed here."),
    "not": Text("De waarde heeft een vorm die niet is toegestaan.", "The value has a form that is not allowed."),
    "or": Text("De waarde heeft geen van de toegestane vormen.", "The value has none of the allowed forms."),
    "xone": Text("De waarde heeft niet precies één van de vormen.", "The value has not exactly one of the forms."),
    "qualifiedMinCount": Text("Minder dan {x} waarden hebben de juiste vorm.", "Fewer than {x} values have the form."),
    "qualifiedMaxCount": Text("Meer dan {x} waarden hebben deze vorm.", "More than {x} values have this form."),
}
_OTHERWISE = Text("De waarde heeft niet de vereiste vorm.", "The value does not have the required form.")


def default_message(shapes: Graph, shape: Term, component: Term) -> Text:
    name = local_name(component).removesuffix("ConstraintComponent")
    parameter = name[:1].lower() + name[1:]
    values = shapes.values(shape, SH[parameter])
    terms = [
        term for value in values for term in (shapes.members(value) if shapes.value(value, RDF.first) else [value])
    ]
    words = ", ".join(value_of(term) if is_literal(term) else compact(term) for term in terms if not is_blank(term))
    return _MESSAGES.get(parameter, _OTHERWISE).format(x=words)
