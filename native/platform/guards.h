// What can be done with the guard that `mapWithGuard` puts after its memory.
#pragma once

#include <cstddef>

namespace blas_ec::platform {

// Enough to hold what a routine writes when it takes an array for a much longer one.
inline constexpr std::size_t kGuardBytes = std::size_t{1} << 18;

// Lets a guard be read, or written too. False if that fails.
bool openGuard(void* guard, bool writable);

// Until this is called with null, an access that faults is tried again if `mend` returns true for
// its address. Otherwise it ends the process, as it always does on Windows.
void trapFaults(bool (*mend)(const void* address));

}  // namespace blas_ec::platform
