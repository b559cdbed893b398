"""The temporary folder that the processes of one server share: sessions, tasks and their uploads."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from mdto_graph.errors import StoreError
from mdto_graph.i18n import Text

PREFIX = "mdto-manage-"

_TABLES = """
CREATE TABLE IF NOT EXISTS sessions (digest TEXT PRIMARY KEY, csrf TEXT, expires REAL);
CREATE TABLE IF NOT EXISTS attempts (address TEXT PRIMARY KEY, failures INTEGER, latest REAL);
CREATE TABLE IF NOT EXISTS tasks (id TEXT PRIMARY KEY, task BLOB);
"""
_NOT_OURS = Text("De tijdelijke map {folder} is van een ander.", "The temporary folder {folder} is someone else's.")
_UNUSABLE = Text(
    "De tijdelijke map {folder} is niet te gebruiken: {cause}", "The temporary folder {folder} cannot be used: {cause}"
)


@dataclass(frozen=True)
class Workspace:
    folder: Path

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """The database, for one process at a time."""
        self.folder.mkdir(0o700, exist_ok=True)  # Systems clear out old temporary files under a running server.
        if os.name == "posix" and self.folder.lstat().st_uid != os.geteuid():
            raise StoreError(_NOT_OURS.format(folder=self.folder))
        try:
            with closing(sqlite3.connect(self.folder / "state.sqlite", timeout=30)) as database, database:
                database.executescript(
                    f"PRAGMA synchronous = OFF; PRAGMA secure_delete = ON; BEGIN IMMEDIATE; {_TABLES}"
                )
                yield database
        except sqlite3.OperationalError as error:
            raise StoreError(_UNUSABLE.format(folder=self.folder, cause=error)) from None
