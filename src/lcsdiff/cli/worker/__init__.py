"""One Python start for each run of git: the worker, and how a launcher speaks to it."""
