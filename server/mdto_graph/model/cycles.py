"""Cycle detection: Tarjan's strongly connected components, without recursion."""

from collections.abc import Callable, Collection, Iterable

from mdto_graph.model.terms import Term


def components(starts: Iterable[Term], successors: Callable[[Term], Collection[Term]]) -> dict[Term, Term]:
    """Map each reachable node to the representative of its strongly connected component."""
    component: dict[Term, Term] = {}
    number: dict[Term, int] = {}
    lowest: dict[Term, int] = {}
    open_nodes: list[Term] = []
    for start in starts:
        trail = [] if start in number else [(start, iter(successors(start)))]
        while trail:
            node, rest = trail[-1]
            if node not in number:
                number[node] = lowest[node] = len(number)
                open_nodes.append(node)
            for successor in rest:
                if successor not in number:
                    trail.append((successor, iter(successors(successor))))
                    break
                if successor not in component:
                    lowest[node] = min(lowest[node], number[successor])
            else:
                trail.pop()
                if lowest[node] < number[node]:
                    parent = trail[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[node])
                else:
                    while node not in component:
                        component[open_nodes.pop()] = node
    return component
