"""Expressions as SQL."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from mdto_graph.model.terms import Term
from mdto_graph.sparql.algebra import Call, Exists, Expression, UnsupportedError, Variable, is_variable
from mdto_graph.sparql.columnar.expressions import functions, operators
from mdto_graph.sparql.columnar.expressions.operators import truth
from mdto_graph.sparql.columnar.expressions.values import (
    Parameters,
    Typed,
    Value,
    all_of,
    any_of,
    constant,
    either,
    same_term,
    when,
)
from mdto_graph.sparql.columnar.kinds import BOOLEAN


@dataclass(frozen=True)
class Evaluator:
    """Translates expressions about one solution."""

    values: Mapping[Variable, Value]
    parameters: Parameters
    now: Term
    exists: Callable[[Exists], str]

    def condition(self, expression: Expression) -> str:
        return truth(self.value(expression))

    def value(self, expression: Expression) -> Value:
        if isinstance(expression, Exists):
            return _boolean(self.exists(expression))
        if isinstance(expression, Call):
            return self._call(expression.name, list(map(self.value, expression.arguments)))
        if is_variable(expression):
            return self.values.get(expression, Value())
        return constant(expression, self.parameters)

    def _call(self, name: str, arguments: list[Value]) -> Value:
        match name, arguments:
            case "&&" | "||", _:
                return _boolean((all_of if name == "&&" else any_of)(map(truth, arguments)))
            case "!", [operand]:
                return _boolean(f"(NOT {truth(operand)})")
            case "=", [left, right]:
                return operators.equal(left, right)
            case "!=", [left, right]:
                return _boolean(f"(NOT {truth(operators.equal(left, right))})")
            case "<" | ">" | "<=" | ">=", [left, right]:
                return operators.compare(name, left, right)
            case "+" | "-" | "*" | "/", [left, right]:
                return operators.arithmetic(name, left, right)
            case "+" | "-", [operand]:
                return operators.signed(name, operand)
            case "IN", [left, *options] if options:
                return _boolean(any_of(truth(operators.equal(left, option)) for option in options))
            case "SAMETERM", [left, right]:
                return _boolean(when(all_of((left.bound, right.bound)), f"coalesce({same_term(left, right)}, false)"))
            case "BOUND", [operand]:
                return _boolean(operand.bound)
            case "IF", [test, yes, no]:
                return _choice(truth(test), yes, no)
            case "COALESCE", _:
                return _first_bound(arguments)
            case "NOW", []:
                return constant(self.now, self.parameters)
        if not arguments:
            raise UnsupportedError(f"the function {name}")
        return functions.call(name, arguments, self.parameters)


def _boolean(sql: str) -> Value:
    return either([Typed(BOOLEAN, sql)])


def _choice(test: str, yes: Value, no: Value) -> Value:
    template = "CASE {} WHEN true THEN {} WHEN false THEN {} END"
    return either(
        Typed(kind, template.format(test, yes.parts.get(kind, "NULL"), no.parts.get(kind, "NULL")))
        for kind in {**yes.parts, **no.parts}
    )


def _first_bound(arguments: list[Value]) -> Value:
    options: list[Typed] = []
    earlier: list[Typed] = []
    for argument in arguments:
        for kind, sql in argument.typed:  # Among the options of one kind, `either` takes the first.
            options.append(
                Typed(kind, when(all_of(f"{each.sql} IS NULL" for each in earlier if each.kind != kind), sql))
            )
        earlier += argument.typed
    return either(options)
