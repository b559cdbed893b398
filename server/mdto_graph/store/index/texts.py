"""A full-text index in memory, for what is in no archive: begrippen and the terms of the model."""

import sqlite3
import threading
import weakref
from collections.abc import Sequence

from mdto_graph.store.index.dutch import fold
from mdto_graph.store.index.query import TextQuery
from mdto_graph.store.index.tables import BETWEEN_VALUES, TOKENIZER
from mdto_graph.store.index.vocabulary import Vocabulary, distinct_words


class TextIndex:
    """Each entry is its labels and its other texts. Threads may share the index."""

    def __init__(self, entries: Sequence[tuple[Sequence[str], Sequence[str]]]) -> None:
        rows = [[fold(BETWEEN_VALUES.join(texts)) for texts in entry] for entry in entries]
        self.vocabulary = Vocabulary(distinct_words(text for row in rows for text in row))
        self._lock = threading.Lock()
        self._connection = sqlite3.connect(":memory:", check_same_thread=False)
        weakref.finalize(self, self._connection.close)
        self._connection.execute(f"CREATE VIRTUAL TABLE words USING fts5(labels, other, content = '', {TOKENIZER})")
        self._connection.executemany(
            "INSERT INTO words (rowid, labels, other) VALUES (?, ?, ?)", ((at, *row) for at, row in enumerate(rows))
        )
        self._connection.commit()

    def find(self, query: TextQuery) -> dict[int, int]:
        """The place of each matching entry, with its tier from 0 to 3.

        The tiers are: the exact words in a label, any form of them in a label, and the same two in any text.
        """
        tiers: dict[int, int] = {}
        if query.has_words:
            exact, _, widest = query.expressions(self.vocabulary)
            with self._lock:
                for tier, expression in enumerate((f"labels : {exact}", f"labels : {widest}", exact, widest)):
                    for (at,) in self._connection.execute("SELECT rowid FROM words WHERE words MATCH ?", (expression,)):
                        tiers.setdefault(at, tier)
        return tiers
