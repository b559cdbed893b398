"""`check` and `check --repair`."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace

from mdto_graph.catalog import upgrade
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.removal import purge
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.integrity.inspection import find_damage, is_derived
from mdto_graph.errors import StoreError
from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.i18n import Text
from mdto_graph.settings import Settings
from mdto_graph.store.damage import RESTORE, RUN_CHECK, RUN_REPAIR, Damage, DamagedError, damaged
from mdto_graph.store.embedded import EmbeddedBackend, verification
from mdto_graph.store.embedded.snapshot import INDEXES, Generation
from mdto_graph.store.embedded.transaction import EmbeddedTransaction
from mdto_graph.store.manifest import altered

_TRY_REPAIR = Text(
    "Probeer `mdto-graph check --repair`. Helpt dat niet, zet dan een back-up terug met `mdto-graph restore`.",
    "Try `mdto-graph check --repair`. If that does not help, restore a backup with `mdto-graph restore`.",
)


@dataclass(frozen=True)
class CheckResult:
    archives: int = 0
    objects: int = 0
    damage: list[Damage] = field(default_factory=list)  # what is damaged now
    repaired: list[Damage] = field(default_factory=list)
    after_repair: bool = False

    def advice(self, damage: Damage) -> Text:
        """What the operator can do about it."""
        if damage.repairable and not self.after_repair:
            return RUN_REPAIR
        if damage.archive:
            return records.MEND_ARCHIVE
        return _TRY_REPAIR if _is_table(damage) and not self.after_repair else RESTORE

    def as_json(self, language: str) -> dict[str, object]:
        def entry(damage: Damage) -> dict[str, object]:
            return {"what": damage.what.say(language), "archive": damage.archive}

        return {
            "sound": not self.damage,
            "archives": self.archives,
            "objects": self.objects,
            "damage": [entry(damage) | {"advice": self.advice(damage).say(language)} for damage in self.damage],
            "repaired": list(map(entry, self.repaired)),
        }


def check(settings: Settings, *, repair: bool = False, progress: Progress = no_progress) -> CheckResult:
    """Read all the stored data. With `repair`, rebuild what is damaged if it follows from the rest."""
    with closing(Catalog(settings)) as catalog:
        result, found = _inspect(catalog, progress), list[Damage]()
        while repair and any(damage not in found for damage in result.damage):  # One repair can uncover the next.
            found += result.damage
            with suppress(DamagedError):  # The next inspection names what is left.
                _repair(catalog, result.damage, progress)
            catalog.close()
            result = _inspect(catalog, progress)
        if repair and not result.damage:
            upgrade.upgrade(catalog, progress, verifying=True)
    repaired = [damage for damage in dict.fromkeys(found) if damage not in result.damage]
    return replace(result, repaired=repaired, after_repair=repair)


def require_sound(view: View, progress: Progress, *, counting: bool) -> None:
    """Raise DamagedError unless all the stored data is as it was written."""
    if found := find_damage(view, progress, counting=counting):
        advice = RUN_REPAIR if all(one.repairable for one in found) else RUN_CHECK
        raise damaged(view.snapshot.label, found[0].text, advice)


@contextmanager
def unchanging(catalog: Catalog) -> Iterator[View]:
    """The current state, which does not change while it is read."""
    view = catalog.view()
    if isinstance(view.snapshot, Generation):
        yield view
    else:
        with catalog.backend.transaction() as transaction:  # It changes nothing, and keeps writers waiting.
            yield View(transaction.before)


def _is_table(damage: Damage) -> bool:
    return damage.file.endswith(".sst")


def _inspect(catalog: Catalog, progress: Progress) -> CheckResult:
    try:
        with unchanging(catalog) as view:
            objects = sum(archive.objects for archive in view.archives.values())
            return CheckResult(len(view.archives) + len(view.damaged), objects, find_damage(view, progress))
    except DamagedError as error:
        return CheckResult(damage=[error.as_damage(repairable=_is_recoverable(catalog))])
    except StoreError:
        if _has_wrong_pointer(catalog):  # A flipped bit can make it claim a newer format.
            return CheckResult(damage=[Damage(altered("current.json"), repairable=True)])
        raise


def _is_recoverable(catalog: Catalog) -> bool:
    backend = catalog.backend
    return isinstance(backend, EmbeddedBackend) and bool(verification.recoverable_generation(backend.folder))


def _has_wrong_pointer(catalog: Catalog) -> bool:
    try:
        catalog.backend.exists()
    except StoreError as error:
        return error.__cause__ is None and _is_recoverable(catalog)
    return False


def _repair(catalog: Catalog, found: list[Damage], progress: Progress) -> None:
    backend = catalog.backend
    if isinstance(backend, EmbeddedBackend):
        verification.recover(backend.folder)
        catalog.close()
    if any(map(_is_table, found)):
        with suppress(DamagedError), catalog.writing(upgrading=False) as (transaction, view):
            purge(transaction, view, None)  # The default graph and most sort orders follow from the named graphs.
    if any(damage.repairable for damage in found):
        with catalog.writing(upgrading=False) as (transaction, view):
            if isinstance(transaction, EmbeddedTransaction):
                transaction.rebuilding = True
            for name in filter(is_derived, view.snapshot.documents("")):
                if records.salvage(view.snapshot, name) is None:
                    transaction.put_document(name, None)
            indexes = {damage.archive for damage in found if damage.file.startswith(INDEXES)}
            upgrade.rebuild_indexes(transaction, [name for name in view.archives if name in indexes], progress)
