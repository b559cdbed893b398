"""A linked-data server for MDTO."""
