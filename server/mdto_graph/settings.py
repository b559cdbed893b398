"""Every setting, declared once. Each is a command-line option and an environment variable `MDTO_GRAPH_*`."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ENVIRONMENT_PREFIX = "MDTO_GRAPH_"
DEFAULT_BASE_URL = "http://localhost:8000"


def _setting(default: object, description: str, *, secret: bool = False) -> Any:
    return field(default=default, repr=not secret, metadata={"help": description})


@dataclass(frozen=True, kw_only=True)
class Settings:
    # Where the data is
    data: Path = _setting(Path("mdto-data"), "The data folder.")
    base_url: str | None = _setting(
        None, f"The URL under which IRIs are minted; stored with the data on first use. Default: {DEFAULT_BASE_URL}."
    )
    closed: bool = _setting(False, "Create the data folder as closed: it may hold personal data, and needs a token.")

    # An external store
    store_url: str | None = _setting(None, "The SPARQL query endpoint of an external store, instead of a data folder.")
    store_update_url: str | None = _setting(None, "Its update endpoint, where that cannot be guessed.")
    store_graph_url: str | None = _setting(None, "Its Graph Store Protocol endpoint, where that cannot be guessed.")
    store_user: str | None = _setting(None, "The user name for the external store.")
    store_password: str | None = _setting(None, "The password for the external store.", secret=True)
    store_timeout: float = _setting(300.0, "The longest wait for the external store, in seconds.")
    store_retries: int = _setting(2, "How often a failed request to the external store is tried again.")

    # Reading, and its limits
    encoding: str | None = _setting(None, "The encoding of CSV files, such as cp850. Default: UTF-8 or Windows-1252.")
    max_file_mb: int = _setting(2_000, "The largest metadata file that is read, in megabytes.")
    max_unpacked_mb: int = _setting(20_000, "The most metadata that is unpacked from zip and gzip, in megabytes.")
    max_files: int = _setting(5_000_000, "The most files in one delivery.")
    max_nesting: int = _setting(100, "The deepest nesting of folders, XML elements or JSON.")

    # Serving
    host: str = _setting("127.0.0.1", "The address to listen on.")
    port: int = _setting(8000, "The port to listen on.")
    workers: int = _setting(1, "The number of server processes.")
    token: str | None = _setting(None, "The bearer token for writing over HTTP; without one that is off.", secret=True)
    require_token: bool = _setting(False, "Ask for the token on every request, pages included.")
    federate: tuple[str, ...] = _setting((), "A SPARQL endpoint that SERVICE may call. Repeat it for more.")
    query_engine: str = _setting("auto", "The SPARQL engine: auto, or oxigraph for every query.")
    query_timeout: float = _setting(30.0, "The longest a query may run, in seconds.")
    query_memory_mb: int = _setting(2_000, "The most memory for one query or uploaded validation, in megabytes.")
    query_processes: int = _setting(4, "How many queries and uploaded validations a server process runs at once.")
    max_result_mb: int = _setting(100, "The largest query result or report, in megabytes.")
    validate_timeout: float = _setting(120.0, "The longest the validation of an upload may run, in seconds.")
    max_upload_mb: int = _setting(100, "The largest upload for validation, in megabytes.")
    access_log: bool = _setting(True, "Write a line for each request to stderr.")
    body_timeout: float = _setting(60.0, "The longest wait for the next part of a request's body, in seconds.")

    # The catalogue
    publisher: str | None = _setting(None, "The name of the organisation that publishes the catalogue.")
    publisher_uri: str | None = _setting(None, "The IRI of that organisation, such as its TOOI identifier.")
    contact: str | None = _setting(None, "The e-mail address for questions about the catalogue.")
    license: str | None = _setting(None, "The IRI of the licence under which the metadata is published.")
