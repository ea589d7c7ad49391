#include "platform/system.h"

// macOS's own libraries refuse to run in the child of a fork, and Windows has none.
#if defined(__linux__)

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace blas_ec::platform {
namespace {

// A status that no library is likely to exit with.
constexpr int kSurvived = 213;
constexpr unsigned kPatienceSeconds = 10;

[[noreturn]] void workInCopy(const std::function<void()>& work, int output) noexcept {
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  const rlimit noCoreFile{};
  setrlimit(RLIMIT_CORE, &noCoreFile);
  sigset_t noSignals;
  sigemptyset(&noSignals);
  sigprocmask(SIG_SETMASK, &noSignals, nullptr);
  for (const int fatal : {SIGALRM, SIGABRT, SIGSEGV, SIGBUS, SIGILL}) std::signal(fatal, SIG_DFL);
  alarm(kPatienceSeconds);
  // OpenBLAS starts its threads as it loads, and under qemu a copy that starts one may crash.
  setenv("OPENBLAS_NUM_THREADS", "1", 1);
  // The program's own exit handlers must not run twice. The latest to be registered runs first.
  std::atexit([] {
    std::fflush(stdout);
    _exit(EXIT_FAILURE);
  });
  work();
  _exit(kSurvived);
}

std::string lastLineIn(int input) {
  std::string text(std::size_t{1} << 16, '\0');
  text.resize(std::max<ssize_t>(0, read(input, text.data(), text.size())));
  text.erase(text.find_last_not_of(" .\n") + 1);
  return text.substr(text.rfind('\n') + 1);
}

std::optional<std::string> awaitCopy(pid_t copy, int input) {
  int status = 0;
  while (waitpid(copy, &status, 0) < 0) {
    if (errno != EINTR) return std::nullopt;
  }
  if (WIFEXITED(status) && WEXITSTATUS(status) == kSurvived) return std::nullopt;
  // The copy may have been waiting for a lock that another of our threads held as it was made.
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) return std::nullopt;
  const std::string lastWords = lastLineIn(input);
  if (!lastWords.empty()) return lastWords;
  return WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exits";
}

}  // namespace

std::optional<std::string> rehearse(const std::function<void()>& work) {
  // Unlike fork, this runs no handlers. OpenBLAS's would stop its threads in the middle of a call.
  const auto forkQuietly = reinterpret_cast<pid_t (*)()>(findSharedSymbol("_Fork"));
  if (!forkQuietly) return std::nullopt;
  // Nobody reads until the copy has ended, so a full pipe must not hold it up.
  int ends[2];
  if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0) return std::nullopt;
  const auto [input, output] = ends;
  const pid_t copy = forkQuietly();
  if (copy == 0) workInCopy(work, output);
  std::optional<std::string> ending = copy < 0 ? std::nullopt : awaitCopy(copy, input);
  close(input);
  close(output);
  return ending;
}

}  // namespace blas_ec::platform

#else

std::optional<std::string> blas_ec::platform::rehearse(const std::function<void()>&) {
  return std::nullopt;
}

#endif
