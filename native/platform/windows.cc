#if defined(_WIN32)

#include <malloc.h>
#include <windows.h>

#include <filesystem>
#include <thread>

#include "platform/guards.h"
#include "platform/system.h"

namespace blas_ec::platform {
namespace {

HMODULE moduleHolding(const void* address, DWORD hold) {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | hold,
                     static_cast<const wchar_t*>(address), &module);
  return module;
}

// Worker threads unload addons, but our threads outlive them.
const HMODULE self = moduleHolding(&kListSeparator, GET_MODULE_HANDLE_EX_FLAG_PIN);

thread_local DWORD loadError = 0;

}  // namespace

int usableCores() {
  DWORD_PTR allowed = 0, all = 0;
  const bool known = GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed != 0;
  return known ? __builtin_popcountll(allowed)
               : static_cast<int>(GetActiveProcessorCount(ALL_PROCESSOR_GROUPS));
}

int coreQuota() { return 0; }

int currentCore() { return -1; }
void leaveCore(int) {}

// It gets the stack that the program asks for, which in Node.js is ample.
bool startThread(void (*run)(void*), void* argument) try {
  std::thread(run, argument).detach();
  return true;
} catch (const std::system_error&) {
  return false;
}

// MinGW may free a thread_local object before it runs the object's destructor. A fibre's local
// storage is cleared earlier than either.
void atThreadExit(void (*finish)()) {
  static const DWORD slot =
      FlsAlloc([](void* function) { reinterpret_cast<void (*)()>(function)(); });
  FlsSetValue(slot, reinterpret_cast<void*>(finish));
}

void inForkedChild(void (*)()) {}

std::uintptr_t stackFloor() {
  MEMORY_BASIC_INFORMATION region{};
  return VirtualQuery(&region, &region, sizeof region)
             ? reinterpret_cast<std::uintptr_t>(region.AllocationBase)
             : 0;
}

void* allocateAligned(std::size_t bytes, std::size_t alignment) {
  return _aligned_malloc(bytes, alignment);
}

void freeAligned(void* memory) { _aligned_free(memory); }

std::size_t pageBytes() {
  SYSTEM_INFO system;
  GetSystemInfo(&system);
  return system.dwPageSize;
}

void* mapWithGuard(std::size_t bytes) {
  void* memory = VirtualAlloc(nullptr, bytes + kGuardBytes, MEM_RESERVE, PAGE_NOACCESS);
  if (!memory || VirtualAlloc(memory, bytes, MEM_COMMIT, PAGE_READWRITE)) return memory;
  unmapWithGuard(memory, bytes);
  return nullptr;
}

void unmapWithGuard(void* memory, std::size_t) { VirtualFree(memory, 0, MEM_RELEASE); }

bool openGuard(void*, bool) { return false; }

void trapFaults(bool (*)(const void*)) {}

void preferHugePages(void*, std::size_t) {}

// The libraries that it needs are looked for beside it, and a failure opens no dialog.
void* loadLibrary(const std::string& path, bool) {
  const std::filesystem::path file = std::filesystem::path(path).make_preferred();
  DWORD mode = 0;
  SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode);
  HMODULE library =
      LoadLibraryExW(file.c_str(), nullptr, file.is_absolute() ? LOAD_WITH_ALTERED_SEARCH_PATH : 0);
  loadError = GetLastError();
  SetThreadErrorMode(mode, nullptr);
  return library;
}

std::string loadFailure() {
  if (loadError == ERROR_MOD_NOT_FOUND) return "it, or a DLL that it needs, was not found";
  if (loadError == ERROR_BAD_EXE_FORMAT) return "it is not a DLL for this processor";
  return "Windows error " + std::to_string(loadError);
}

void* findSymbol(void* library, const std::string& name) {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name.c_str()));
}

void* findNextSymbol(const std::string&) { return nullptr; }

void* findSharedSymbol(const std::string&) { return nullptr; }

bool startsSymbol(const void*) { return false; }

std::string libraryHolding(const void* address) {
  HMODULE module =
      address ? moduleHolding(address, GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT) : nullptr;
  std::wstring name(32768, L'\0');
  name.resize(module ? GetModuleFileNameW(module, name.data(), name.size()) : 0);
  return std::filesystem::path(name).string();
}

std::vector<std::string> libraryFolders() { return {}; }

const char* const kSystemBlas = nullptr;
const char kListSeparator = ';';

}  // namespace blas_ec::platform

#endif
