"""Whether the stored data is sound: `check`, `check --repair` and /health."""
