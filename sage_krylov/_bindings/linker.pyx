# cython: language_level=3
"""What the system's dynamic linker can do, according to the C library itself."""

cdef extern from *:
    """
    #include <dlfcn.h>
    #ifndef RTLD_DEEPBIND
    #define RTLD_DEEPBIND 0
    #endif
    """
    int RTLD_DEEPBIND

# The flag that makes a library prefer its own dependencies to those already loaded, or 0 if there is none.
DEEP_BINDING = RTLD_DEEPBIND
