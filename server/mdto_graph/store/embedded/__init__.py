"""The embedded store: generations of Oxigraph in a data folder.

Oxigraph allows one writer, and a reader beside it is undefined behaviour. So nothing is written in place: a writer
clones the current generation by hard links, changes the clone, and renames a pointer.
"""

from mdto_graph.store.embedded.backend import EmbeddedBackend

__all__ = ["EmbeddedBackend"]
