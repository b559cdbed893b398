"""The installed command, as a real process."""

import subprocess
import sys

COMMAND = [sys.executable, "-m", "mdto_graph"]


def run(*arguments, status=0, stdin=None, **options):
    """Run it and check its exit status (None accepts any). No run may end in a traceback."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], input=stdin, capture_output=True, timeout=300, **options)
    done.stdout, done.stderr = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
    assert "Traceback" not in done.stderr, done.stderr
    assert status is None or done.returncode == status, (done.returncode, done.stdout, done.stderr)
    return done
