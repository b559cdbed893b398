"""Work that the web server runs in a worker process."""
