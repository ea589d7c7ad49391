// The slots through which a loaded ELF library calls routines by name, its own included.
#pragma once

#include <functional>
#include <string_view>

namespace blas_ec::platform {

// Offers `choose` each slot of the library that holds `address`, with the symbol's name and the
// slot's contents, and stores what it returns unless that is null. False if the library's slots
// cannot be found or written.
bool rewriteImports(const void* address,
                    const std::function<void*(const char* symbol, void* current)>& choose);

}  // namespace blas_ec::platform
