// How `compare` finds what a bare vendor does to memory. For one thread of a process at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "addon/marshal.h"

namespace blas_ec::addon {

// As in lib/backend/vendors.ts. Each includes those before it.
enum class Scrutiny : std::uint8_t { None, SoiledStack, ForgivenReads, ForgivenWrites };

struct Overrun {
  std::size_t argument;      // from 0
  std::size_t bytesWritten;  // how far past its end; 0 if it was only read there
};

// Fills the stack beneath the caller with huge numbers. A routine that uses a variable which it
// never set then does the same in every run.
void soilStack();

// While this lives, a guard that is touched opens, so that the call goes on and the array is known.
class GuardWatch {
 public:
  GuardWatch(const Marshalled& marshalled, Scrutiny scrutiny);
  GuardWatch(const GuardWatch&) = delete;
  GuardWatch& operator=(const GuardWatch&) = delete;
  ~GuardWatch();

  // Of the last call that was watched.
  static const std::vector<Overrun>& overruns();

 private:
  enum class Touch : std::uint8_t { None, Read, Written };

  struct Guard {
    std::size_t argument;
    unsigned char* start;
    Touch touch;
  };

  static bool openGuardAt(const void* address);

  const bool forgivesWrites_;
  std::vector<Guard> guards_;
};

}  // namespace blas_ec::addon
