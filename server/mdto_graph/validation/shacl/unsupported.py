"""How the fast engine declines a shapes graph."""


class Unsupported(Exception):
    """The shapes use something that only pySHACL evaluates. The message names it."""
