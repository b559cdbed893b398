"""Read, link and validate a delivery. `validate`, `import` and `convert` all start here."""

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from mdto_graph.begrippen.linker import link_begrippen
from mdto_graph.begrippen.registry import Registry
from mdto_graph.errors import UsageError
from mdto_graph.formats.delivery import Delivery, Progress, no_progress
from mdto_graph.formats.reader import read_delivery
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.formats.values import check_lengths
from mdto_graph.formats.xml.repeats import repeated_references
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import link_references
from mdto_graph.model.terms import SH, Term, is_blank
from mdto_graph.settings import Settings
from mdto_graph.validation.profiles import NO_PROFILE, profiles
from mdto_graph.validation.report import Report
from mdto_graph.validation.validator import validate

__all__ = ["check", "check_delivery", "profiles", "read"]

_NOTHING_SUPPLIED = TmloDefaults()

_NO_SUCH_PROFILE = Text(
    "Er is geen profiel {profile!r}: kies uit {known}, of {none} met eigen shapes.",
    "There is no profile {profile!r}: choose from {known}, or {none} with own shapes.",
)
_NO_SHAPES = Text(
    "{path} bevat geen SHACL-shapes, en zou dus niets controleren.",
    "{path} holds no SHACL shapes, so it would check nothing.",
)


@contextmanager
def gc_paused() -> Iterator[None]:
    """A delivery is millions of long-lived objects without cycles, which the collector would keep rescanning."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@gc_paused()
def read(
    paths: Sequence[str | Path],
    settings: Settings,
    iris: Iris,
    *,
    profile: str = "mdto",
    supplied: TmloDefaults = _NOTHING_SUPPLIED,
    verify_files: bool = False,
    any_rdf: bool = False,
    merge_groups: bool = False,
    progress: Progress = no_progress,
) -> Delivery:
    """The paths as one delivery. TMLO in it is converted to MDTO, unless the profile is one of TMLO."""

    def convert(delivery: Delivery) -> None:
        if profile == "mdto" and any(predicate in iris.tmlo for predicate in delivery.graph.columns):
            from mdto_graph.formats.tmlo.to_mdto import conversion

            if conversion.has_tmlo(delivery, iris):
                conversion.to_mdto(delivery, iris, supplied)

    return read_delivery(
        paths,
        settings,
        iris,
        verify_files=verify_files,
        any_rdf=any_rdf,
        merge_groups=merge_groups,
        progress=progress,
        convert=convert,
    )


@gc_paused()
def check_delivery(
    delivery: Delivery,
    registry: Registry,
    *,
    profile: str = "mdto",
    shapes: Graph | None = None,
    engine: str = "auto",
    context: Collection[Term] = (),
    progress: Progress = no_progress,
) -> Report:
    """Link the delivery in place, and validate it. `context` names the stored objects that were added to it."""
    check_lengths(delivery.graph)
    progress(Text("Koppelen", "Linking"), 0, None)
    remarks = link_begrippen(delivery.graph, registry)
    link_references(delivery.graph, registry.iris)
    findings = [*delivery.findings, *repeated_references(delivery, registry.iris)]
    if profile not in ("mdto", NO_PROFILE):
        from mdto_graph.formats.tmlo.to_mdto import conversion

        conversion.inherit(delivery, registry.iris, profile)
    return validate(
        replace(delivery, findings=findings),
        registry,
        remarks=remarks,
        profile=profile,
        own_shapes=shapes,
        engine=engine,
        context=context,
        progress=progress,
    )


@gc_paused()
def check(
    paths: Sequence[str | Path],
    settings: Settings,
    registry: Registry,
    *,
    profile: str = "mdto",
    shapes: Sequence[Path] = (),
    engine: str = "auto",
    supplied: TmloDefaults = _NOTHING_SUPPLIED,
    verify_files: bool = False,
    progress: Progress = no_progress,
) -> Report:
    if profile not in profiles() and not (profile == NO_PROFILE and shapes):
        raise UsageError(_NO_SUCH_PROFILE.format(profile=profile, known=", ".join(profiles()), none=NO_PROFILE))
    iris = registry.iris
    own = _own_shapes(shapes, settings, iris) if shapes else None
    delivery = read(
        paths,
        settings,
        iris,
        profile=profile,
        supplied=supplied,
        verify_files=verify_files,
        any_rdf=bool(shapes),
        # Own shapes can tell equal nodes apart, and pySHACL is the reference for all that is fast.
        merge_groups=profile == "mdto" and not shapes and engine != "pyshacl",
        progress=progress,
    )
    return check_delivery(delivery, registry, profile=profile, shapes=own, engine=engine, progress=progress)


def _own_shapes(paths: Sequence[Path], settings: Settings, iris: Iris) -> Graph:
    from mdto_graph.formats.rdf.syntaxes import read_rdf_file  # It loads the writers too.

    shapes = Graph()
    for number, path in enumerate(paths):
        graph = read_rdf_file(path, iris, settings)
        if not any(predicate in SH for predicate in graph.columns):
            raise UsageError(_NO_SHAPES.format(path=path))
        graph.rename({node: f"_:own{number}-{node[2:]}" for node in graph.described() if is_blank(node)})
        shapes.update(graph)
    return shapes
