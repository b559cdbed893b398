"""Read TMLO from ToPX, RIP files and tables."""
