"""What `harvest` says when it cannot copy an endpoint. `{url}` is that endpoint's address."""

from mdto_graph.i18n import Text

NO_URL = Text(
    "Het endpoint moet een http- of https-adres zijn, zoals https://example.org/sparql.",
    "The endpoint must be an http or https address, such as https://example.org/sparql.",
)
CREDENTIALS_IN_URL = Text(
    "Het adres van het endpoint mag geen inloggegevens bevatten: gebruik --source-token.",
    "The endpoint's address cannot hold credentials: use --source-token.",
)
NO_GRAPH_IRI = Text(
    "--graph vraagt de volledige IRI van een benoemde graaf, niet {graph!r}.",
    "--graph takes the full IRI of a named graph, not {graph!r}.",
)
ODD_TOKEN = Text(
    "Het token voor het endpoint mag alleen afdrukbare ASCII-tekens bevatten.",
    "The token for the endpoint can only have printable ASCII characters.",
)
NO_COUNT = Text(
    "{url} telt niet zoals SPARQL 1.1 voorschrijft, dus de antwoorden zijn niet te controleren.",
    "{url} does not count as SPARQL 1.1 asks, so its answers cannot be checked.",
)
SILENT = Text(
    "{url} antwoordde niet binnen {seconds} s (--timeout).", "{url} did not answer within {seconds} s (--timeout)."
)
UNREACHABLE = Text("{url} is niet bereikbaar: {cause}.", "{url} cannot be reached: {cause}.")
OUT_OF_TIME = Text(
    "{url} kwam tijd tekort en gaf een deel van het antwoord.", "{url} ran out of time and gave part of an answer."
)
NO_RESULTS = Text(
    "{url} antwoordt met {kind}, niet met SPARQL-resultaten. Is dit wel het endpoint?",
    "{url} answers with {kind}, not SPARQL results. Is it the endpoint?",
)
TOO_LARGE = Text("{url} gaf een antwoord van meer dan {size} MB.", "{url} gave an answer of over {size} MB.")
BROKEN_JSON = Text(
    "{url} gaf een antwoord dat afbreekt of geen JSON is.", "{url} gave an answer that breaks off or is not JSON."
)
OTHER_JSON = Text(
    "{url} antwoordt met JSON die geen resultaat van onze query is.",
    "{url} answers with JSON that is no result of our query.",
)
INVALID_TERM = Text(
    "{url} bevat {term}, en dat is geen geldige RDF: {cause}.", "{url} holds {term}, which is not valid RDF: {cause}."
)
TOKEN_REFUSED = Text(
    "{url} weigert toegang ({status}): controleer --source-token.",
    "{url} refuses access ({status}): check --source-token.",
)
TOKEN_NEEDED = Text(
    "{url} weigert toegang ({status}): geef het token met --source-token.",
    "{url} refuses access ({status}): give its token with --source-token.",
)
REDIRECTS = Text("{url} verwijst door naar {to}: gebruik dat adres.", "{url} redirects to {to}: use that address.")
ANSWERED = Text("{url} antwoordde {status}: {said}", "{url} answered {status}: {said}")
EMPTY_GRAPH = Text(
    "{url} heeft geen mdto:Informatieobject of mdto:Bestand in die graaf.",
    "{url} has no mdto:Informatieobject or mdto:Bestand in that graph.",
)
EMPTY_DEFAULT_GRAPH = Text(
    "{url} heeft geen mdto:Informatieobject of mdto:Bestand in de standaardgraaf; met --graph kiest u een benoemde.",
    "{url} has no mdto:Informatieobject or mdto:Bestand in its default graph; --graph chooses a named one.",
)
OBJECTS_MISSING = Text(
    "{url} telt {total} objecten en noemt er {found}: het kort resultaten in, of de gegevens zijn intussen veranderd.",
    "{url} counts {total} objects and lists {found}: it cuts its results short, or its data changed meanwhile.",
)
TOO_DEEP = Text("{url} nest blank nodes meer dan {depth} diep.", "{url} nests blank nodes more than {depth} deep.")
CUT_SHORT = Text(
    "{url} kort resultaten in: het telt {total} uitspraken over {what} en geeft er {found}. Vraag de beheerder om een "
    "hogere limiet, of om een export die u kunt importeren.",
    "{url} cuts its results short: it counts {total} statements about {what} and gives {found}. Ask its keeper for a "
    "higher limit, or for an export to import.",
)
THE_OBJECTS = Text("de objecten", "the objects")
NO_IRIS = Text(
    "{cause} De objecten hebben geen IRI, en zijn dus niet in delen te kopiëren.",
    "{cause} Its objects have no IRIs, so they cannot be copied in pages.",
)
CHANGED = Text(
    "De gegevens van {url} zijn tijdens het ophalen veranderd. Probeer het opnieuw.",
    "The data of {url} changed during the harvest. Try again.",
)
