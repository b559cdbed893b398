"""Every message exists in Dutch and in English. These tests read the source, so they cover messages that are rare."""

import ast
import re
from string import Formatter

import pytest

from mdto_graph.i18n import OR, Text, counted, listing, number, plural
from tests.support.files import ROOT

SOURCES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8")) for path in (ROOT / "server").rglob("*.py")
}
_ENGLISH = re.compile(r"\b(the|and|cannot|with|this|that|does|must|has|are|from)\b")
_DUTCH = re.compile(r"\b(het|een|niet|geen|voor|zijn|heeft|wordt|deze)\b")


def calls(*names):
    for path, tree in SOURCES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in names:
                yield f"{path}:{node.lineno}", node


def words(node):
    """The fixed text of a string or an f-string; None for any other expression."""
    if isinstance(node, ast.JoinedStr):
        return " ".join(part.value for part in node.values if isinstance(part, ast.Constant))
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def is_prose(node):
    return bool(re.search(r"[a-z]{2} [a-z]{2}", words(node) or ""))


def error_classes():
    bases = {
        node.name: {ast.unparse(base) for base in node.bases}
        for tree in SOURCES.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.ClassDef)
    }
    found = {"MdtoGraphError", "BadParameter", "ClickException"}
    while more := {name for name, its in bases.items() if its & found} - found:
        found |= more
    return found


def pairs():
    for place, call in calls("Text"):
        if len(call.args) == 2 and all(isinstance(one, ast.Constant) for one in call.args):
            yield place, *(one.value for one in call.args)


def test_no_error_or_status_line_is_written_in_one_language():
    found = list(calls(*error_classes(), "echo", "print", "verbatim", "say", "notify", "confirm"))
    assert len(found) > 250
    assert [place for place, call in found if call.args and is_prose(call.args[0])] == []


def test_both_languages_of_a_message_have_the_same_fields():
    def fields(text):
        return {name for _, name, _, _ in Formatter().parse(text) if name and name.isidentifier()}

    formatted = [(place, nl, en) for place, nl, en in pairs() if re.search(r"\{\w+[!:}]", nl + en)]
    assert len(formatted) > 250
    assert [place for place, nl, en in formatted if fields(nl) != fields(en)] == []


def test_no_message_is_left_untranslated():
    def plain(text):
        return re.sub(r"\{[^}]*\}|\S*[-_:/]\S+|['‘\"“][^'’\"”]*['’\"”]", "", text)

    assert [place for place, nl, en in pairs() if _ENGLISH.search(plain(nl)) or _DUTCH.search(plain(en))] == []


@pytest.mark.parametrize(
    ("text", "nl", "en"),
    [
        (number(1234.5, 1), "1.234,5", "1,234.5"),
        (counted(1, Text("stuk|stukken", "item|items")), "1 stuk", "1 item"),
        (counted(2000, Text("stuk|stukken", "item|items")), "2.000 stukken", "2,000 items"),
        (
            plural(0, Text("Er is {count} {x}|Er zijn {count} {x}", "a|{count} {x}")).format(x="{y}"),
            "Er zijn 0 {y}",
            "0 {y}",
        ),
        (listing(["a"]), "a", "a"),
        (listing("abc", OR), "a, b of c", "a, b or c"),
        (listing("abcde", most=2), "a, b en nog 3", "a, b and 3 more"),
    ],
)
def test_numbers_plurals_and_enumerations_follow_the_language(text, nl, en):
    assert text == (nl, en)
