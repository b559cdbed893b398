"""The exception by which the fast engine hands a shapes graph over to pySHACL."""

from mdto_graph.i18n import Text, verbatim


class Unsupported(Exception):
    """The shapes use something that only pySHACL evaluates. `construct` names it, for the notice in the report."""

    def __init__(self, construct: Text | str) -> None:
        self.construct = verbatim(construct)
        super().__init__(self.construct)
