"""Servers on loopback for the tests: the product itself, and a stand-in SPARQL endpoint."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import psutil

from benchmarks.server import Server, eventually, free_port, serving

__all__ = ["Server", "ended", "eventually", "free_port", "listening", "serving"]


def ended(process):
    """Whether a psutil process has ended. One whose parent has gone may wait a while to be reaped."""
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def listening():
    """An endpoint on loopback that notes the path of each request in `hits`, and has one solution for any query.

    The path /moved redirects to /elsewhere, and /silent never answers.
    """
    hits, stop = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            hits.append(self.path)
            if self.path == "/silent":
                stop.wait()
                return
            body = b'{"head":{"vars":["x"]},"results":{"bindings":[{"x":{"type":"literal","value":"remote"}}]}}'
            self.send_response(302 if self.path == "/moved" else 200)
            self.send_header("Location", f"{listener.url}/elsewhere")
            self.send_header("Content-Type", "application/sparql-results+json")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        do_GET = do_POST

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listener:
        listener.url, listener.hits = f"http://127.0.0.1:{listener.server_port}", hits
        threading.Thread(target=listener.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield listener
        finally:
            stop.set()
            listener.shutdown()
