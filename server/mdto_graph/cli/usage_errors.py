"""Click's complaints about a wrong call, in Dutch."""

from collections.abc import Sequence

import click

from mdto_graph.i18n import OR, listing


def in_dutch(error: click.UsageError) -> str:
    if isinstance(error, click.BadParameter) and error.param:
        name = error.param.get_error_hint(error.ctx)
        if isinstance(error, click.MissingParameter):
            return f"{name} ontbreekt."
        return f"Ongeldige waarde voor {name}: {_expected(error.param.type) or error.message}"
    if isinstance(error, click.NoSuchOption):
        return f"De optie {error.option_name} bestaat niet.{_suggestion(error.possibilities)}"
    if isinstance(error, click.NoSuchCommand):
        return f"De opdracht {error.command_name} bestaat niet.{_suggestion(error.possibilities)}"
    if isinstance(error, click.BadOptionUsage):
        complaint = "heeft een waarde nodig" if "requires" in error.message else "neemt geen waarde"
        return f"De optie {error.option_name} {complaint}."
    if "unexpected extra" in error.message:
        return f"Er zijn te veel argumenten: {error.message.partition('(')[2].removesuffix(')')}"
    return "De opdracht ontbreekt." if error.message == "Missing command." else error.message


def _expected(kind: object) -> str | None:
    if isinstance(kind, click.Choice):
        return f"kies {listing(map(str, kind.choices), OR).nl}."
    if isinstance(kind, click.IntRange | click.FloatRange):
        least = "" if kind.min is None else f" {'boven' if kind.min_open else 'vanaf'} {kind.min}"
        most = "" if kind.max is None else f" tot en met {kind.max}"
        return f"geef een {'geheel ' * isinstance(kind, click.IntRange)}getal{least}{most}."
    if isinstance(kind, click.DateTime):
        return "geef een datum als JJJJ-MM-DD."
    if isinstance(kind, click.Path):
        wanted = (
            "een bestand of map" if kind.file_okay and kind.dir_okay else "een bestand" if kind.file_okay else "een map"
        )
        return f"geef het pad van {wanted}{'; het moet bestaan en leesbaar zijn' * kind.exists}."
    return None


def _suggestion(possibilities: Sequence[str] | None) -> str:
    return f" Bedoelde u {listing(possibilities, OR).nl}?" if possibilities else ""
