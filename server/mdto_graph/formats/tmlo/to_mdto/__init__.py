"""Convert TMLO to MDTO."""
