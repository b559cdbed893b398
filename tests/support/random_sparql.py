"""Seeded random graphs and queries, to hold the two query engines equal.

The queries keep clear of what has more than one right answer (SAMPLE, the order in GROUP_CONCAT, LIMIT among ties), and
of the faults in Oxigraph that docs/sparql.md lists.
"""

from random import Random

import pyoxigraph as ox

PREFIXES = {"": "http://example.org/", "xsd": "http://www.w3.org/2001/XMLSchema#"}
GRAPHS = [":one", ":two", ":three", ":records"]  # the last is no part of the default graph
NODES = [f":n{number}" for number in range(7)]


def _typed(datatype, texts):
    return [f'"{text}"^^xsd:{datatype}' for text in texts.split(",")]


STRINGS = [
    '""',
    '"a"',
    '"Café"',
    '"cafe\\u0301 12"',
    '"a b.PDF"',
    '"\\"q\\"\\t\\\\\\n"',
    '"10"',
    '"2020-01-31"',
    '"😀é"',
]
TAGGED = ['"a"@nl', '"Café"@nl', '"a"@en-gb', '"b"@en']
INTEGERS = ["0", "1", "2", "-3", "10", "007", '"4"^^xsd:int']
NUMBERS = [*INTEGERS, "1.5", "-2.5", "2.0", "0.25"]
DOUBLES = ["1e3", "2.5e0", "-0.1e0", "0e0", "0.30000000000000000001e0"]
DATES = _typed("date", "2020-01-31,2020-02-29,1999-12-15,0001-01-01")
TIMES = _typed("dateTime", "2020-01-31T23:30:00,2020-01-31T23:30:00.5,2019-12-31T24:00:00")
ZONED = _typed("dateTime", "2020-02-01T00:30:00+01:00,2020-01-31T23:15:00Z,2021-01-01T00:00:00-03:30")
PERIODS = _typed("gYear", "2020,1999") + _typed("gYearMonth", "2020-01") + _typed("date", "2020-02-01+02:00")
DURATIONS = _typed("duration", "P5Y,P18M,P10Y")
TERMS = DURATIONS + _typed("duration", "P1M,P1Y1M40D")
INVALID = _typed("date", "31-01-2020,2020-02-30") + _typed("integer", "12 kB") + _typed("anyURI", "http://a.example/")
RARE = [
    *_typed("double", "INF"),
    "-0e0",
    *_typed("float", "1.5"),
    '"ß İ"',
    *_typed("duration", "P30D,PT1H"),
    *_typed("gYear", "-0044"),
    *_typed("time", "10:00:00"),
]
COMMON = [
    *NODES[:2],
    *STRINGS,
    *TAGGED,
    *NUMBERS,
    "2e0",
    *DATES,
    *TIMES,
    *ZONED,
    *PERIODS,
    *DURATIONS,
    *INVALID,
    "true",
]
OBJECTS = {
    ":link": NODES,
    ":part": [*NODES, "_:b"],
    ":name": STRINGS,
    ":label": STRINGS[:3] + TAGGED,
    ":size": INTEGERS,
    ":amount": NUMBERS + INVALID[2:3],
    ":ratio": DOUBLES,
    ":day": DATES,
    ":time": DATES + TIMES + ZONED + PERIODS + INVALID[:2],
    ":moment": ZONED + _typed("dateTime", "2020-01-31T23:45:00Z"),  # whose text comes before that of an earlier time
    ":term": DURATIONS,
    ":any": COMMON,
    ":odd": RARE + INTEGERS,
}
REGEXES = ["^a", "[a-c]+", "É", "\\\\d+$", "\\\\w\\\\s", "(a|f)\\\\.?", "^.{2}$", "[^a]", "\\\\bcaf"]


def term(text):
    """A term in N-Triples, as it is written."""
    [quad] = ox.parse(
        f"{''.join(f'PREFIX {p}: <{n}> ' for p, n in PREFIXES.items())} :s :p {text} .", ox.RdfFormat.TURTLE
    )
    return str(quad.object)


def graphs(seed):
    """Triples for each graph. About a third of them stand in several graphs."""
    random = Random(seed)
    found = {term(name): [] for name in GRAPHS}
    for predicate, objects in OBJECTS.items():
        homes = random.sample(list(found), random.choice((2, 3, 4, 4)))
        for _ in range(max(12, len(objects))):
            subject = random.choice([*NODES, "_:b"] if predicate == ":link" else NODES)
            triple = (term(subject), term(predicate), term(random.choice(objects)))
            for graph in random.sample(homes, random.choice((1, 1, 2))):
                found[graph].append(triple)
    return found


class Queries:
    def __init__(self, seed):
        self.random = Random(seed)
        self.pick = self.random.choice
        self.fresh = 0

    def query(self):
        """A query, and whether the order of its solutions is fixed."""
        if self.random.random() < 0.04:
            return f"ASK {self.group(2)[0]}", False
        text, _, is_ordered = self.select(2)
        return text, is_ordered

    def new(self):
        self.fresh += 1
        return f"?v{self.fresh}"

    def some(self, items, most=3):
        return self.random.sample(sorted(items), self.random.randint(1, min(most, len(items))))

    def select(self, depth, is_inner=False):
        group, bound = self.group(depth)
        tail = ""
        if self.random.random() < 0.35:
            keys = self.some(bound, 2) if self.random.random() < 0.7 else []
            added = {self.new(): self.aggregate(bound) for _ in range(self.pick((1, 2)))}
            tail = f" GROUP BY {' '.join(keys)}" * bool(keys) + self.pick(("", "", " HAVING (COUNT(*) > 1)"))
        else:
            keys = self.some(bound, 4)
            added = {self.new(): self.expression(bound, 2) for _ in range(self.pick((0, 1)))}
        shown = [*keys, *added]
        head = " ".join([*keys, *(f"({expression} AS {name})" for name, expression in added.items())])
        text = f"SELECT {self.pick(('', '', 'DISTINCT'))} {head} {group}{tail}"
        if is_ordered := self.random.random() < (0.15 if is_inner else 0.4):
            # Equal values with different texts (1 and 1.0) tie, so the text and the datatype follow each key.
            order = (f"{self.pick(('ASC', 'DESC'))}({name}) STR({name}) DATATYPE({name})" for name in shown)
            text += f" ORDER BY {' '.join(order)}"
            text += self.pick((" LIMIT 3", " LIMIT 5 OFFSET 2", " OFFSET 1", *[""] * 3 * (not is_inner)))
        return text, set(shown), is_ordered

    def aggregate(self, bound):
        argument = self.pick((self.pick(sorted(bound)), self.expression(bound, 1)))
        distinct = self.pick(("", "", "DISTINCT "))
        return self.pick(
            (
                "COUNT(*)",
                f"{self.pick(('COUNT', 'SUM', 'AVG'))}({distinct}{argument})",
                f"STR({self.pick(('MIN', 'MAX'))}({argument}))",
                f"STRLEN(GROUP_CONCAT({distinct}{argument}; separator='--'))",
            )
        )

    def group(self, depth, around=()):
        parts, bound = [], set()
        for number in range(self.pick((1, 2, 2, 3))):
            is_plain = depth == 0 or self.random.random() < (0.85 if number == 0 else 0.3)
            text, variables = self.triple({*bound, *around}) if is_plain else self.element(depth - 1, bound or {"?s"})
            parts.append(text)
            bound |= variables
        bound = bound or {"?s"}
        if self.random.random() < 0.3:
            parts.append(f"FILTER ({self.test({*bound, *around}, 2)})")
        return f"{{ {' '.join(parts)} }}", bound

    def triple(self, known):
        subject = self.pick(["?s", "?s", "?s", "?t", "?t", self.pick(NODES), self.pick(sorted(known) or ["?s"])])
        predicate = self.pick([*OBJECTS, ":link", ":part"])
        value = "?t" if predicate in (":link", ":part") else f"?{predicate[1:]}"
        value = self.pick([value] * 7 + ["?x", "[]", self.pick(OBJECTS[predicate]).replace("_:b", "[]")])
        if self.random.random() < 0.15:
            paths = ["?p", ":link/:part", "^:part", ":link+", "(:link|^:part)+", "(:part/:link)+", ":name|:size"]
            paths += [":part*", ":link?", "^:link*/:name", ":missing", "(:link|:name)*"]
            predicate, value = self.pick(paths), self.pick(("?t", "?t", "?x", "?s"))
            if "*" in predicate or predicate.endswith("?"):  # Oxigraph loses a constant that is not in the graph.
                subject = subject if subject.startswith("?") else "?s"
        return f"{subject} {predicate} {value} .", {each for each in (subject, predicate, value) if each[0] == "?"}

    def element(self, depth, bound):
        inner, variables = self.group(depth, bound)
        match self.pick(
            ["optional", "optional", "union", "minus", "exists", "graph", "graph", "values", "bind", "select", "group"]
        ):
            case "optional":
                return f"OPTIONAL {inner}", variables
            case "union":
                other, more = self.group(depth)
                return f"{inner} UNION {other}", variables | more
            case "minus":
                return f"MINUS {inner}", set()
            case "exists":
                return f"FILTER {self.pick(('', 'NOT'))} EXISTS {inner}", set()
            case "graph":
                name = self.pick(["?g", "?g", "?g", "?x", *GRAPHS])
                return f"GRAPH {name} {inner}", variables | ({name} & {"?g", "?x"})
            case "values":
                name = self.pick(sorted(bound))
                cells = OBJECTS.get(f":{name[1:]}", NODES + STRINGS[:2])
                rows = (f"({self.pick([*cells, 'UNDEF'])} {self.pick(COMMON)})" for _ in range(3))
                other = self.new()
                return f"VALUES ({name} {other}) {{ {' '.join(rows)} }}", {name, other}
            case "bind":
                name = self.new()
                return f"BIND ({self.expression(bound, 2)} AS {name})", {name}
            case "select":
                text, shown, _ = self.select(depth, is_inner=True)
                return f"{{ {text} }}", shown
        return inner, variables

    def test(self, bound, depth):
        a, b = self.expression(bound, depth - 1), self.expression(bound, depth - 1)
        variable = self.pick(sorted(bound))
        like = self.pick(OBJECTS.get(f":{variable[1:]}", NODES)).replace("_:b", ":n0")
        options = [
            f"{a} {self.pick(('=', '!=', '<', '<=', '>', '>='))} {b}",
            f"{variable} {self.pick(('=', '!=', '<', '<=', '>', '>='))} {like}",
            f"{variable} {self.pick(('!=', '<', '>='))} {like}",
            f"{variable} {self.pick(('IN', 'NOT IN'))} ({like}, {b})",
            f"{self.pick(('isIRI', 'isBlank', 'isLiteral', 'isNumeric'))}({a})",
            f"{self.pick(('CONTAINS', 'STRSTARTS', 'STRENDS', 'sameTerm'))}({a}, {self.pick((b, STRINGS[1]))})",
            f'REGEX({a}, "{self.pick(REGEXES)}", "{self.pick(("", "i", "sm"))}")',
            f'LANGMATCHES(LANG({variable}), "{self.pick(("*", "en", "NL"))}")',
            f"{self.pick(('', '!'))}BOUND({variable})",
        ]
        if depth > 0:
            options += [f"({self.test(bound, depth - 1)}) {self.pick(('&&', '||'))} ({self.test(bound, depth - 1)})"]
            options += [f"!({self.test(bound, depth - 1)})", f"!({a})", f"EXISTS {{ {self.triple(bound)[0]} }}"]
        return self.pick(options)

    def expression(self, bound, depth):
        if depth <= 0 or self.random.random() < 0.25:
            values = sorted(bound - {"?s", "?t"}) or sorted(bound)
            return self.pick([self.pick(values)] * 4 + [self.pick(sorted(bound)), self.pick(COMMON)])
        a, b = self.expression(bound, depth - 1), self.expression(bound, depth - 1)
        text = self.pick((a, f"STR({a})"))
        unary = "STR LANG DATATYPE ABS ROUND FLOOR CEIL YEAR MONTH DAY HOURS MINUTES SECONDS TZ - +"
        casts = "integer decimal double date dateTime gYear gYearMonth string boolean duration"
        return self.pick(
            (
                f"{self.pick(unary.split())}({a})",
                f"{self.pick(unary.split())}({a})",
                f"{self.pick(('STRLEN', 'LCASE', 'UCASE', 'ENCODE_FOR_URI', 'MD5', 'SHA256'))}({text})",
                f"xsd:{self.pick(casts.split())}({text})",
                f"STRDT({text}, xsd:{self.pick(casts.split())})",
                f"({a} {self.pick('+-')} {self.pick((b, self.pick(NUMBERS + DURATIONS)))})",
                f"({a} {self.pick('*/')} {self.pick(INTEGERS + DOUBLES)})",
                f'STRLANG({text}, "nl")',
                f"{self.pick(('CONCAT', 'STRBEFORE', 'STRAFTER'))}({text}, {self.pick((b, *STRINGS[:2]))})",
                f"SUBSTR({text}, {self.pick(('2', '1, 4', '5, 1', '3, 0'))})",
                f'REPLACE({text}, "{self.pick(REGEXES)}", "{self.pick(("", "[$0]", "x"))}")',
                f"(COALESCE(xsd:date({a}), {self.pick(DATES + ZONED)}) {self.pick('+-')} {self.pick(TERMS)})",
                f"COALESCE({a}, {b})",
                f"IF({self.test(bound, depth - 1)}, {a}, {b})",
                f"({self.test(bound, depth - 1)})",
            )
        )
