"""Child processes: a pool with limits on time and memory, and maps that use several cores."""
