"""Child processes: a pool with limits on time and memory, and a parallel map."""
