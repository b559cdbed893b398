"""The use cases, on which the web server, the command line and the Python API are thin shells."""
