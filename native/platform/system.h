// What differs from one operating system to the next. Each has a file in this folder, and posix.cc
// holds what Linux and macOS share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace blas_ec::platform {

// How many cores this process may run on.
int usableCores();

// The lowest address of this thread's stack, or 0 if the system does not say.
std::uintptr_t stackFloor();

// Asks for this memory to be backed by huge pages, where the system has them.
void preferHugePages(void* memory, std::size_t bytes);

// Keeps the library's symbols to itself. Null on failure, which `loadFailure` then describes.
void* loadLibrary(const std::string& path);
std::string loadFailure();

// Null if neither the library nor one that it depends on exports the name.
void* findSymbol(void* library, const std::string& name);

// The same among the libraries that the program searches after this one.
void* findNextSymbol(const std::string& name);

// The name under which the library that holds this address was loaded; empty if none holds it.
std::string libraryHolding(const void* address);

}  // namespace blas_ec::platform
