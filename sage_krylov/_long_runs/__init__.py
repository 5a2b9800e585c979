"""The files and the tasks of ``long_run``. The library calls them through ``bridge/long_run.hpp``."""
