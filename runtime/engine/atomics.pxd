from libc.stdint cimport int64_t


cdef extern from * nogil:
    """
    #define load_acquire(p) __atomic_load_n(p, __ATOMIC_ACQUIRE)
    #define store_release(p, v) __atomic_store_n(p, v, __ATOMIC_RELEASE)
    """
    int64_t load_acquire(int64_t*)
    void store_release(int64_t*, int64_t)
