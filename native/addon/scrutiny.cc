#include "addon/scrutiny.h"

#include <algorithm>
#include <cstring>

#include "platform/guards.h"

namespace blas_ec::addon {
namespace {

// lib/conformance/programs/c-helpers.ts soils the stack of its programs alike.
constexpr std::size_t kSoiledWords = 2048;
constexpr std::uint64_t kSoil = 0x7f7f7f7f7f7f7f7f;

// Fills a guard that is about to be written. No small number has this for its highest byte.
constexpr unsigned char kUnwritten = 0x7e;

GuardWatch* currentWatch = nullptr;

std::vector<Overrun>& lastOverruns() {
  static std::vector<Overrun> overruns;
  return overruns;
}

std::size_t bytesWrittenIn(const unsigned char* guard) {
  std::size_t bytes = platform::kGuardBytes;
  while (bytes > 0 && guard[bytes - 1] == kUnwritten) --bytes;
  return bytes;
}

}  // namespace

[[gnu::noinline]] void soilStack() {
  [[maybe_unused]] volatile std::uint64_t words[kSoiledWords];
  for (std::size_t i = 0; i < kSoiledWords; ++i) words[i] = kSoil;
}

GuardWatch::GuardWatch(const Marshalled& marshalled, Scrutiny scrutiny)
    : forgivesWrites_(scrutiny == Scrutiny::ForgivenWrites) {
  void* const* first = marshalled.arguments().data();
  for (const Workspace& workspace : marshalled.workspaces()) {
    const auto argument = std::find(first, first + vendor::kMaxArguments, workspace.data()) - first;
    guards_.push_back({static_cast<std::size_t>(argument), workspace.guard(), Touch::None});
  }
  lastOverruns().reserve(guards_.size());
  currentWatch = this;
  platform::trapFaults(openGuardAt);
}

GuardWatch::~GuardWatch() {
  platform::trapFaults(nullptr);
  currentWatch = nullptr;
  lastOverruns().clear();
  for (const auto& [argument, start, touch] : guards_) {
    if (touch == Touch::None) continue;
    lastOverruns().push_back({argument, touch == Touch::Written ? bytesWrittenIn(start) : 0});
  }
}

const std::vector<Overrun>& GuardWatch::overruns() { return lastOverruns(); }

// Runs in a signal handler. A fault does not say what kind it is, but a write faults twice.
bool GuardWatch::openGuardAt(const void* address) {
  for (Guard& guard : currentWatch->guards_) {
    if (address < guard.start || address >= guard.start + platform::kGuardBytes) continue;
    if (guard.touch == Touch::None) {
      guard.touch = Touch::Read;
      return platform::openGuard(guard.start, false);
    }
    if (!currentWatch->forgivesWrites_ || !platform::openGuard(guard.start, true)) return false;
    if (guard.touch == Touch::Read) std::memset(guard.start, kUnwritten, platform::kGuardBytes);
    guard.touch = Touch::Written;
    return true;
  }
  return false;
}

}  // namespace blas_ec::addon
