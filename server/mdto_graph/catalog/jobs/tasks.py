"""Changes that run in the background, so that they outlive the request, and that any server process can follow.

A change with a preview is a dry run first, again whenever its fields change, and runs for real once confirmed.
"""

import logging
import os
import pickle
import secrets
import shutil
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs.changes import CHANGES, UPLOAD, Fields, Outcome, Run
from mdto_graph.catalog.jobs.runner import Jobs
from mdto_graph.catalog.jobs.uploads import Upload
from mdto_graph.catalog.jobs.workspace import Workspace
from mdto_graph.errors import MdtoGraphError, NotFoundError
from mdto_graph.i18n import Text

KEPT_SECONDS = 24 * 3600

_log = logging.getLogger(__name__)
_PROGRESS_SECONDS = 0.3
_UNKNOWN = Text(
    "Deze taak is er niet meer. Taken blijven een dag bewaard, of tot de server stopt.",
    "This task is gone. Tasks are kept for a day, or until the server stops.",
)
_INTERRUPTED = Text(
    "Het werk is onderbroken. Een wijziging wordt geheel of niet opgeslagen: kijk wat er staat en probeer het weer.",
    "The work was interrupted. A change is stored whole or not at all: see what is there, and try again.",
)
_OTHER_SETTINGS = Text(
    "Er is nog niets opgeslagen: u hebt de instellingen gewijzigd. Dit is wat er nu zou veranderen.",
    "Nothing has been stored yet: you changed the settings. This is what would change now.",
)
_STALE = Text(
    "Er is nog niets opgeslagen: iemand heeft dit intussen gewijzigd. Dit is wat er nu zou veranderen.",
    "Nothing has been stored yet: someone has changed this in the meantime. This is what would change now.",
)


@dataclass
class Task:
    id: str
    kind: str  # a key of CHANGES
    fields: Fields
    files: list[str]
    form: str  # the address of the form that started it
    dry_run: bool
    title: Text | None = None
    number: int = 0  # of the latest run
    started: str = ""
    touched: float = 0
    process: int = 0  # the server process that waits for it
    progress: tuple[Text, int, int | None] | None = None  # None while it waits its turn
    outcome: Outcome | None = None
    unconfirmed: bool = False  # it was confirmed with other fields than were shown
    previewed: str = ""  # the state of the archive or list on which the dry run was based

    @property
    def state(self) -> str:
        if self.outcome is None:
            return "running"
        return "refused" if self.outcome.refused else "previewed" if self.dry_run else "done"


class Tasks:
    def __init__(self, workspace: Workspace, jobs: Jobs) -> None:
        self._workspace = workspace
        self._jobs = jobs

    def start(self, kind: str, fields: Fields, form: str, upload: Upload | None = None) -> Task:
        """Takes over the upload's folder."""
        task = Task(secrets.token_hex(8), kind, fields, upload.names if upload else [], form, CHANGES[kind].previews)
        with self._workspace.transaction() as database:
            self.folder(task).mkdir()
            if upload:
                shutil.move(upload.folder, self.folder(task) / UPLOAD)
            _begin(database, task)
        self._launch(task)
        return task

    def resume(self, task_id: str, number: int, fields: Fields, *, confirmed: bool) -> None:
        """Run again after run `number`; for real if that was confirmed as it was shown. A second click does nothing."""
        with self._workspace.transaction() as database:
            task = _load(database, task_id)
            if task.number != number or task.state in ("running", "done") or not CHANGES[task.kind].previews:
                return
            task.dry_run = not (confirmed and task.state == "previewed" and _filled(fields) == _filled(task.fields))
            task.unconfirmed = confirmed and task.dry_run
            task.fields = fields
            _begin(database, task)
        self._launch(task)

    def get(self, task_id: str) -> Task:
        with self._workspace.transaction() as database:
            return _load(database, task_id)

    def recent(self) -> list[Task]:
        """The newest first. Those that have expired are removed, with their uploads."""
        with self._workspace.transaction() as database:
            tasks = [_load(database, task_id) for (task_id,) in database.execute("SELECT id FROM tasks").fetchall()]
        for task in tasks:
            if task.touched < time.time() - KEPT_SECONDS and self.discard(task.id):
                tasks = [other for other in tasks if other is not task]
        return sorted(tasks, key=lambda task: -task.touched)

    def discard(self, task_id: str) -> bool:
        """Forget a task and its upload, unless it is running."""
        with suppress(NotFoundError), self._workspace.transaction() as database:
            task = _load(database, task_id)
            if task.state == "running":
                return False
            database.execute("DELETE FROM tasks WHERE id = ?", [task_id])
            shutil.rmtree(self.folder(task), ignore_errors=True)
        return True

    def folder(self, task: Task) -> Path:
        return self._workspace.folder / task.id

    def _launch(self, task: Task) -> None:
        threading.Thread(target=self._wait_for, args=(task,), name="task", daemon=True).start()

    def _wait_for(self, task: Task) -> None:
        try:
            task = self._jobs.write(_run, self._workspace, task)
        except MdtoGraphError as error:
            task.outcome = Outcome([error.text], refused=True)
        except Exception:
            _log.exception("Unexpected error in the task %s", task.kind)
            task.outcome = Outcome([_INTERRUPTED], refused=True)
        if task.state == "done":
            task.fields = Fields()  # They may name what has just been withdrawn.
            shutil.rmtree(self.folder(task), ignore_errors=True)
        if self._workspace.folder.exists():  # or else the server has stopped
            with self._workspace.transaction() as database:
                _save(database, task)


def _run(catalog: Catalog, workspace: Workspace, task: Task) -> Task:
    """In the worker process."""
    change, state = CHANGES[task.kind], _state_of_subject(catalog, task.fields)
    stale = change.previews and not task.dry_run and state != task.previewed
    task.dry_run, task.previewed = task.dry_run or stale, state
    progress = _Progress(workspace, task.id)
    progress(Text("Bezig", "Working"), 0, None)
    task.outcome = change.run(catalog, Run(task.fields, workspace.folder / task.id, task.files, task.dry_run, progress))
    if stale or task.unconfirmed:
        task.outcome.warnings.insert(0, _STALE if stale else _OTHER_SETTINGS)
    return task


def _state_of_subject(catalog: Catalog, fields: Fields) -> str:
    view = catalog.view()
    archive, one = view.archives.get(fields["archive"]), view.registry.lists.get(fields["list"])
    return repr((archive and (archive.imports[-1], archive.objects), one and one.version))


class _Progress:
    def __init__(self, workspace: Workspace, task_id: str) -> None:
        self._workspace = workspace
        self._task_id = task_id
        self._stage: Text | None = None
        self._next = 0.0

    def __call__(self, stage: Text, done: int, total: int | None) -> None:
        if stage != self._stage or time.monotonic() >= self._next:
            self._stage, self._next = stage, time.monotonic() + _PROGRESS_SECONDS
            with _updating(self._workspace, self._task_id) as task:
                task.progress = stage, done, total


@contextmanager
def _updating(workspace: Workspace, task_id: str) -> Iterator[Task]:
    with workspace.transaction() as database:
        yield (task := _load(database, task_id))
        _save(database, task)


def _begin(database: sqlite3.Connection, task: Task) -> None:
    task.title = Text(*(title.format_map(task.fields) for title in CHANGES[task.kind].title))
    task.number, task.started, task.process = task.number + 1, records.now(), os.getpid()
    task.progress = task.outcome = None
    _save(database, task)


def _save(database: sqlite3.Connection, task: Task) -> None:
    task.touched = time.time()
    database.execute("REPLACE INTO tasks VALUES (?, ?)", [task.id, pickle.dumps(task)])


def _load(database: sqlite3.Connection, task_id: str) -> Task:
    row = database.execute("SELECT task FROM tasks WHERE id = ?", [task_id]).fetchone()
    if row is None:
        raise NotFoundError(_UNKNOWN)
    task: Task = pickle.loads(row[0])
    if task.outcome is None and not psutil.pid_exists(task.process):
        task.outcome = Outcome([_INTERRUPTED], refused=True)
    return task


def _filled(fields: Fields) -> dict[str, str]:
    return {name: value for name, value in fields.items() if value}
