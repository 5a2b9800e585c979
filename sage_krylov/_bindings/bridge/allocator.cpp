// Keeps the extension on the allocator that the rest of the process uses.
//
// loading.py loads the extension so that it looks for every symbol in its own libraries first. It would then find
// the C library's malloc even when the user has preloaded jemalloc or tcmalloc, and would free with one allocator
// what a library shared with Sage has allocated with the other. The functions here are found before the C library's,
// by the extension and by the libraries that it loads, and they pass each call on to the allocator of the process.
#include <dlfcn.h>

#include <cstddef>

// A sanitizer has an allocator of its own, and allows no such loading.
#if defined(RTLD_DEEPBIND) && !defined(__SANITIZE_ADDRESS__)

namespace {

// The handle of the main program sees the preloaded libraries, and does not see this one.
template <class Function>
Function* of_the_process(const char* name) {
  return reinterpret_cast<Function*>(dlsym(dlopen(nullptr, RTLD_LAZY), name));
}

}  // namespace

#define FORWARD(Result, name, parameters, arguments)                         \
  extern "C" __attribute__((visibility("default"))) Result name parameters { \
    static auto* const function = of_the_process<Result parameters>(#name);  \
    return function arguments;                                               \
  }

// NOLINTBEGIN(bugprone-macro-parentheses)
FORWARD(void*, malloc, (std::size_t size), (size))
FORWARD(void*, calloc, (std::size_t count, std::size_t size), (count, size))
FORWARD(void*, realloc, (void* block, std::size_t size), (block, size))
FORWARD(void*, aligned_alloc, (std::size_t alignment, std::size_t size), (alignment, size))
FORWARD(void*, memalign, (std::size_t alignment, std::size_t size), (alignment, size))
FORWARD(int, posix_memalign, (void** block, std::size_t alignment, std::size_t size), (block, alignment, size))
FORWARD(void, free, (void* block), (block))
// NOLINTEND(bugprone-macro-parentheses)

#endif
