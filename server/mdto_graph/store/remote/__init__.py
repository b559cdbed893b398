"""An external store: anything that speaks SPARQL 1.1 Query, Update and the Graph Store Protocol.

Archives and lists are named graphs there, under their own names. The store's default graph is not used, as products
disagree on what it is. All else is in graphs named `urn:mdto-graph:…`, which users' queries never see.
"""

from mdto_graph.store.remote.backend import RemoteBackend

__all__ = ["RemoteBackend"]
