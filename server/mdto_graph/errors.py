"""The one exception family. The command line prints these in a line; the server turns them into problem details."""

import errno

from mdto_graph.i18n import Text, verbatim

_OS_ERRORS = {
    errno.ENOENT: "Dit bestand of deze map bestaat niet",
    errno.EACCES: "Geen toegang",
    errno.EPERM: "Dit is niet toegestaan",
    errno.EISDIR: "Dit is een map",
    errno.ENOTDIR: "Dit is geen map",
    errno.EEXIST: "Dit bestaat al",
    errno.ENOSPC: "De schijf is vol",
    errno.EFBIG: "Het bestand is te groot",
    errno.EROFS: "Deze schijf is alleen te lezen",
    errno.EIO: "Fout bij het lezen of schrijven",
    errno.ELOOP: "De koppelingen verwijzen in een kring",
    errno.ENAMETOOLONG: "De naam is te lang",
    errno.EMFILE: "Er zijn te veel bestanden open",
    errno.EADDRINUSE: "Dit adres is al in gebruik",
    errno.ECONNREFUSED: "De verbinding is geweigerd",
}


def os_error_text(error: OSError) -> Text:
    """The operating system's reason, without the file name. An uncommon one stays English."""
    english = error.strerror or str(error)
    return Text(_OS_ERRORS.get(error.errno or 0, english), english)


class MdtoGraphError(Exception):
    """Something that the user can mend. The message names the cause."""

    exit_status = 2
    http_status = 400

    def __init__(self, message: Text) -> None:
        super().__init__(message)
        self.text = verbatim(message)  # Programs that use the Python API may raise these with a plain string.


class UsageError(MdtoGraphError):
    """A wrong call: a bad name, option or query."""


class UnreadableError(MdtoGraphError):
    """Input that cannot be read at all. The message names the file and, where there is one, the position."""


class LimitError(MdtoGraphError):
    """Input or work past a limit. The message names the limit and its setting."""

    http_status = 413


class NotFoundError(MdtoGraphError):
    """No such archive, list, object or begrip."""

    exit_status = 1
    http_status = 404


class GoneError(NotFoundError):
    """It was here, and has been removed."""

    http_status = 410


class RefusedError(MdtoGraphError):
    """Input that was understood but breaks a rule. Nothing was changed."""

    exit_status = 1
    http_status = 422


class StoreError(MdtoGraphError):
    """The data folder or the external store cannot be used."""

    http_status = 503
