#include "platform/imports.h"

#include <cstdlib>  // which tells of glibc

#if defined(__GLIBC__) && (defined(__x86_64__) || defined(__aarch64__))

#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>

#include <cstdint>
#include <mutex>
#include <span>

#include "platform/system.h"

namespace blas_ec::platform {
namespace {

struct Pages {
  std::uintptr_t begin = 0;
  std::uintptr_t end = 0;

  bool protect(int access) const {
    return begin == end || mprotect(reinterpret_cast<void*>(begin), end - begin, access) == 0;
  }
};

// The pages that the loader made read-only after filling them: it rounds both ends down.
Pages readOnlyAfterLoading(const link_map& library) {
  struct Search {
    std::uintptr_t base;
    Pages pages;
  } search{library.l_addr, {}};
  dl_iterate_phdr(
      [](dl_phdr_info* object, std::size_t, void* context) {
        auto& [base, pages] = *static_cast<Search*>(context);
        if (object->dlpi_addr != base) return 0;
        const auto pageMask = ~(pageBytes() - 1);
        for (const Elf64_Phdr& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
          if (segment.p_type != PT_GNU_RELRO) continue;
          pages.begin = (base + segment.p_vaddr) & pageMask;
          pages.end = (base + segment.p_vaddr + segment.p_memsz) & pageMask;
        }
        return 1;
      },
      &search);
  return search.pages;
}

// glibc has already added the load address to the entries that are addresses.
std::uintptr_t dynamicEntry(const link_map& library, Elf64_Sxword tag) {
  for (const Elf64_Dyn* entry = library.l_ld; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == tag) return entry->d_un.d_ptr;
  }
  return 0;
}

std::span<const Elf64_Rela> relocationsIn(const link_map& library, Elf64_Sxword table,
                                          Elf64_Sxword size) {
  return {reinterpret_cast<const Elf64_Rela*>(dynamicEntry(library, table)),
          dynamicEntry(library, size) / sizeof(Elf64_Rela)};
}

// Code that was compiled with -fno-plt calls through the same kind of slot as leads to data.
bool leadsToRoutine(const Elf64_Rela& relocation, const Elf64_Sym& symbol) {
#if defined(__x86_64__)
  constexpr unsigned kCall = R_X86_64_JUMP_SLOT, kAddress = R_X86_64_GLOB_DAT;
#else
  constexpr unsigned kCall = R_AARCH64_JUMP_SLOT, kAddress = R_AARCH64_GLOB_DAT;
#endif
  const unsigned kind = ELF64_R_TYPE(relocation.r_info), type = ELF64_ST_TYPE(symbol.st_info);
  return kind == kCall || (kind == kAddress && (type == STT_FUNC || type == STT_NOTYPE));
}

}  // namespace

bool rewriteImports(const void* address, const std::function<void*(const char*, void*)>& choose) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);

  Dl_info info;
  link_map* library = nullptr;
  if (!dladdr1(address, &info, reinterpret_cast<void**>(&library), RTLD_DL_LINKMAP)) return false;

  const auto* symbols = reinterpret_cast<const Elf64_Sym*>(dynamicEntry(*library, DT_SYMTAB));
  const auto* names = reinterpret_cast<const char*>(dynamicEntry(*library, DT_STRTAB));

  const Pages pages = readOnlyAfterLoading(*library);
  if (!pages.protect(PROT_READ | PROT_WRITE)) return false;
  for (const auto relocations : {relocationsIn(*library, DT_JMPREL, DT_PLTRELSZ),
                                 relocationsIn(*library, DT_RELA, DT_RELASZ)}) {
    for (const Elf64_Rela& relocation : relocations) {
      const Elf64_Sym& symbol = symbols[ELF64_R_SYM(relocation.r_info)];
      if (!leadsToRoutine(relocation, symbol)) continue;
      auto* slot = reinterpret_cast<void**>(library->l_addr + relocation.r_offset);
      // Other threads may be calling through the slot meanwhile.
      void* target = choose(names + symbol.st_name, *slot);
      if (target) __atomic_store_n(slot, target, __ATOMIC_RELEASE);
    }
  }
  return pages.protect(PROT_READ);
}

}  // namespace blas_ec::platform

#else

bool blas_ec::platform::rewriteImports(const void*,
                                       const std::function<void*(const char*, void*)>&) {
  return false;
}

#endif
