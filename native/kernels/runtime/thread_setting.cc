#include <cstdlib>
#include <string_view>

#include "kernels/runtime/threads.h"
#include "platform/system.h"

namespace blas_ec::kernels {
namespace {

// 0 unless the text starts with a positive count. OMP_NUM_THREADS may go on with a comma and more.
int countIn(const char* text) {
  char* end = nullptr;
  const long count = std::strtol(text, &end, 10);
  const bool isCount = count > 0 && (*end == '\0' || *end == ',' || *end == ' ');
  return isCount ? static_cast<int>(std::min<long>(count, maxThreads)) : 0;
}

ThreadSetting readThreadSetting() {
  const int allowed = std::clamp(platform::usableCores(), 1, maxThreads),
            quota = platform::coreQuota();
  ThreadSetting setting = quota > 0 && quota < allowed
                              ? ThreadSetting{quota, quota, "the control group's quota", true}
                              : ThreadSetting{allowed, allowed, "the cores that it may run on"};
  for (const char* variable : {"BLAS_EC_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"}) {
    const char* text = std::getenv(variable);
    if (!text || *text == '\0') continue;
    if (const int count = countIn(text)) return {count, setting.cores, variable, true};
    // The others are not ours to refuse.
    if (std::string_view(variable).starts_with("BLAS_EC")) {
      setting.error.append(variable).append(" must be a positive integer, not '").append(text) +=
          '\'';
      break;
    }
  }
  return setting;
}

}  // namespace

const ThreadSetting& threadSetting() {
  // Never destroyed, since a program may call the BLAS from its exit handlers.
  static const ThreadSetting& setting = *new ThreadSetting(readThreadSetting());
  return setting;
}

}  // namespace blas_ec::kernels
