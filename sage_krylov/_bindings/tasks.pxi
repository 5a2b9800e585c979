# The part of core.pyx that runs the tasks of a long run, in a process of its executor.

cdef class SilentJob(Job):
    """It shows nothing and is no part of a long run, even if the executor runs its tasks inside the caller's block."""

    def __enter__(self):
        self.job = new cpp.PythonJob(<PyObject*>None, <PyObject*>None, <PyObject*>None, <PyObject*>None)


cdef class Worker:
    """Answers the requests that have this setup; see ``long_run/tasks.hpp``."""

    cdef unique_ptr[cpp.Worker] value

    def __cinit__(self, bytes setup not None):
        cdef const char* data = setup
        cdef Py_ssize_t size = len(setup)
        with SilentJob(), nogil:
            cpp.store(self.value, cpp.make_worker(data, size))

    def answer(self, bytes request not None, int sharing_workers):
        cdef const char* data = request
        cdef Py_ssize_t size = len(request)
        cdef cpp.Writer reply
        with SilentJob(), nogil:
            cpp.answer(reply, dereference(self.value), data, size, sharing_workers)
        return reply.data()[:reply.size()]
