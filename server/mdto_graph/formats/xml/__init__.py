"""Read and write MDTO-XML."""
