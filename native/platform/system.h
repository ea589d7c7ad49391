// What differs from one operating system to the next. Each has a file in this folder, and posix.cc
// holds what Linux and macOS share. Text is UTF-8.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace blas_ec::platform {

// WebAssembly loads no library, and cannot reach its caller's arrays, so it works on copies. It has
// only those of the functions below that the kernels call.
#if defined(__wasm__)
constexpr bool kIsSandboxed = true;
#else
constexpr bool kIsSandboxed = false;
#endif

// Whether the flag that a sandboxed engine's host keeps for it is up.
bool hostWantsStop();

// How many cores this process may run on.
int usableCores();

// How many cores' worth of time its control group may take, rounded up; 0 if there is no limit.
int coreQuota();

// The core that runs this thread; -1 where that does not matter to `leaveCore`.
int currentCore();

// Moves this thread to another of the cores that it may run on, without binding it there.
void leaveCore(int core);

// Starts a thread that nobody joins, with a stack of at least a megabyte. False if it cannot.
bool startThread(void (*run)(void*), void* argument);

// Each of these takes one function for the whole process. The first is called by each thread that
// has asked, as it ends.
void atThreadExit(void (*finish)());
void inForkedChild(void (*restart)());

// The lowest address of this thread's stack, or 0 if the system does not say.
std::uintptr_t stackFloor();

// These give null on failure. The alignment is a power of two.
void* allocateAligned(std::size_t bytes, std::size_t alignment);
void freeAligned(void* memory);

// Whole pages of zeros, which take no memory until they are written, and then a guard that faults.
std::size_t pageBytes();
void* mapWithGuard(std::size_t bytes);
void unmapWithGuard(void* memory, std::size_t bytes);

// Asks for this memory to be backed by huge pages, where the system has them.
void preferHugePages(void* memory, std::size_t bytes);

// Keeps the library's symbols to itself, unless they are `shared` with those loaded later. Null on
// failure, which `loadFailure` then describes.
void* loadLibrary(const std::string& path, bool shared = false);
std::string loadFailure();

// Null if neither the library nor, but on Windows, one that it depends on exports the name.
void* findSymbol(void* library, const std::string& name);

// The same among the libraries that the program searches after this one.
void* findNextSymbol(const std::string& name);

// The same among those that share their symbols with the whole process.
void* findSharedSymbol(const std::string& name);

// Does the work in a copy of this process. If that ends or hangs the copy, gives the last line that
// it printed, or else how it ended. Where the system cannot make a copy, nothing is done.
std::optional<std::string> rehearse(const std::function<void()>& work);

// Whether an exported symbol starts at this address.
bool startsSymbol(const void* address);

// The name under which the library that holds this address was loaded; empty if none holds it.
std::string libraryHolding(const void* address);

// Where the system and its package managers keep libraries.
std::vector<std::string> libraryFolders();

// The system's own BLAS, which need not be a file on disk; or null.
extern const char* const kSystemBlas;

// What separates the folders of a list in an environment variable.
extern const char kListSeparator;

}  // namespace blas_ec::platform
