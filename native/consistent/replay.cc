// Replays a plan, which lib/lapack/plan has recorded from a driver, on each of some problems. This
// is the one way in which work is tried: on copies, which are handed back only if the operands were
// ordinary, every step gave 0 and nothing is exceptional. It decides nothing else.
#include <cstring>

#include "consistent/reader.h"
#include "consistent/table.h"
#include "kernels/blas/scan.h"
#include "kernels/everyday/lanes.h"
#include "kernels/runtime/pieces.h"
#include "kernels/runtime/scratch.h"
#include "kernels/simd/primitives.h"
#include "kernels/tuning.h"

namespace blas_ec::consistent {
namespace {

using kernels::Verdict;

constexpr int kArrays = 6;
constexpr int kOperands = 2;
constexpr int kMostArguments = 21;

// A number of the plan, which JavaScript has stored as a double.
struct Count {
  double value;
  operator Index() const { return static_cast<Index>(value); }
};

// A plan is a Header, its loads, its stores and its steps. lib/lapack/plan/recorder.ts explains
// them.
struct Header {
  Count workspaceBytes, uncheckedBytes, loads, stores, steps;
  Count bytesOfItem[kArrays];
  double multiplyAdds;
  Count function, job, triangle;
  double threshold;
  struct {
    Count rows, cols;
  } shapes[kArrays];
};

struct Transfer {
  Count array, parts, offset, verdict;
  Count rows, cols, ld, below, above, realDiagonal;  // of the target
  Count rowStep, columnStep;                         // of the source
};

// An offset into the workspace, or a number whose imaginary part is then the 0 of `isArray`.
struct Argument {
  double value, isArray;
};

struct Step {
  Count routine, verdict, count;

  const Argument* arguments() const { return reinterpret_cast<const Argument*>(this + 1); }
  const Step* next() const { return reinterpret_cast<const Step*>(arguments() + Index{count}); }
};

Shape targetOf(const Transfer& t) {
  return {t.rows, t.cols, t.ld, t.below, t.above, Storage::Full, 0, t.realDiagonal != 0};
}

template <class Element>
void copyElements(const Transfer& transfer, const Shape& shape, std::byte* from, std::byte* to) {
  const kernels::Strided<Element> source{reinterpret_cast<Element*>(from), transfer.rowStep,
                                         transfer.columnStep};
  auto* target = reinterpret_cast<Element*>(to);
  if (shape.isWhole() && shape.rows * shape.cols > kernels::tuning::routes::mostToCopyByEntries) {
    const auto copyBlock = kernels::primitives<Element>().copyBlock;
    kernels::forPieces(shape.cols, 2 * shape.rows * sizeof(Element), [&](Index j, Index cols) {
      copyBlock(shape.rows, cols, source.from(0, j), false, target + j * shape.ld, shape.ld);
    });
    return;
  }
  for (Index j = 0; j < shape.cols; ++j) {
#pragma GCC unroll 1
    for (Index i = shape.firstRow(j), end = shape.endRow(j); i < end; ++i) {
      target[i + j * shape.ld] = *source.at(i, j);
    }
  }
}

// Gives the routine's INFO, or else its value, or nothing if it would not run.
std::optional<double> runStep(const Step& step, std::byte* workspace, Index workspaceBytes) {
  void* addresses[kMostArguments];
  Index bytes[kMostArguments];
  for (Index i = 0, count = step.count; i < count; ++i) {
    const Argument& argument = step.arguments()[i];
    const Index offset = argument.isArray != 0 ? static_cast<Index>(argument.value) : 0;
    addresses[i] = const_cast<Argument*>(&argument);
    if (argument.isArray != 0) addresses[i] = workspace + offset;
    bytes[i] = argument.isArray != 0 ? workspaceBytes - offset : 0;
  }
  const Routine& routine = allRoutines()[step.routine];
  Argument info{};
  if (routine.infoPosition > 0) addresses[routine.infoPosition - 1] = &info;
  const Outcome outcome = run(routine, {addresses, Encoding::Doubles, bytes});
  if (outcome.illegal != 0 || outcome.declined) return std::nullopt;
  return routine.infoPosition > 0 ? info.value : outcome.re;
}

// (plan, count, verdicts, picked, and six arrays, each with its stride in bytes). If they are
// `picked`, the verdicts are followed by the item that each problem takes of the first array, and
// then of the second. One problem needs no verdicts and no strides. Gives how many are not done.
template <class T>
class Replay {
 public:
  explicit Replay(Reader& in) : plan_(*in.address<Header>()), count_(in.atLeast(1)) {
    const bool picked = in.integerAt(4) != 0;
    const bool isAlone = count_ == 1 && !picked && in.call().bytes[2] == 0;
    auto* integers = in.array<std::int32_t>(isAlone ? 0 : count_ * (picked ? 3 : 1));
    if (!isAlone) verdicts_ = reinterpret_cast<Verdict*>(integers);
    in.integer();
    for (int i = 0; i < kArrays; ++i) {
      kernels::Items<std::byte>& items = arrays_[i];
      items.data = in.address<std::byte>();
      const double available = static_cast<double>(in.call().bytes[in.position() - 1]);
      const double stride = in.scalar<double>();
      items.step = count_ > 1 ? static_cast<Index>(stride) : 0;
      if (picked && i < kOperands) items.picks = integers + (1 + i) * count_;
      const Index last =
          items.picks ? *std::max_element(items.picks, items.picks + count_) : count_ - 1;
      fits_ &= static_cast<double>(last) * items.step + plan_.bytesOfItem[i].value <= available;
    }
  }

  Index run() {
    std::fill_n(verdicts_, count_, Verdict::Undecided);
    if (!fits_) return count_;
    if (count_ == 1) {
      solve(0, 1);
      return *verdicts_ != Verdict::Done;
    }
    for (int i = kOperands; i < kArrays; ++i) {
      if (plan_.shapes[i].rows == 0) continue;
      kernels::expectFirstWrites(arrays_[i].data, count_ * arrays_[i].step);
    }
    kernels::forItems(count_, plan_.multiplyAdds, [&](Index k, Index length) { solve(k, length); });
    return count_ - std::count(verdicts_, verdicts_ + count_, Verdict::Done);
  }

 private:
  using R = Real<T>;

  // The gate: no result leaves unless it has passed here.
  static bool isFinite(const void* data, Index bytes) {
    const Index count = bytes / Index{sizeof(R)};
    return std::isfinite(kernels::largestPart(static_cast<const R*>(data), {count, 1, count}));
  }

  void solve(Index first, Index length) {
    if (plan_.function != 0) tryLanes(first, length);
    Verdict* const end = verdicts_ + first + length;
    if (std::find(verdicts_ + first, end, Verdict::Undecided) == end) return;
    const kernels::Scratch<std::byte> workspace(plan_.workspaceBytes);
    for (Index k = first; k < first + length; ++k) {
      if (verdicts_[k] != Verdict::Done) verdicts_[k] = trySteps(k, workspace.data());
    }
  }

  template <class Element>
  kernels::Items<Element> itemsOf(int i, Index first) const {
    const kernels::Items<std::byte> items = arrays_[i].from(first);
    return {reinterpret_cast<Element*>(items.data), plan_.shapes[i].rows, plan_.shapes[i].cols,
            items.step / Index{sizeof(Element)}, items.picks};
  }

  void tryLanes(Index first, Index length) {
    const kernels::Stack<T> stack{
        length,
        static_cast<char>(plan_.job),
        static_cast<char>(plan_.triangle),
        plan_.threshold,
        itemsOf<T>(0, first),
        itemsOf<T>(1, first),
        {itemsOf<R>(2, first), itemsOf<R>(3, first), itemsOf<R>(4, first), itemsOf<R>(5, first)},
        verdicts_ + first};
    kernels::solveInLanes(static_cast<kernels::Function>(Index{plan_.function}), stack);
    Verdict* const end = stack.verdicts + length;
    if (std::find(stack.verdicts, end, Verdict::Done) == end) return;
    for (const kernels::Items<R>& result : stack.results) {
      const Index bytes = result.size() * sizeof(R);
      if (bytes == 0 || isFinite(result.data, length * bytes)) continue;
      for (Index k = 0; k < length; ++k) {
        if (!isFinite(result[k], bytes)) stack.verdicts[k] = Verdict::Undecided;
      }
    }
  }

  static void copy(const Transfer& transfer, const Shape& shape, std::byte* from, std::byte* to) {
    const Index parts = transfer.parts;
    const bool isRun =
        shape.isWhole() && transfer.rowStep == 1 &&
        (shape.cols == 1 || (shape.ld == shape.rows && transfer.columnStep == shape.ld));
    const Index bytes = shape.rows * shape.cols * (parts == 0 ? 4 : parts * sizeof(R));
    if (parts == 0 || (isRun && kernels::pieceCount(2.0 * bytes) == 1)) {
      std::memcpy(to, from, bytes);
    } else if (parts == 1) {
      copyElements<R>(transfer, shape, from, to);
    } else {
      copyElements<Complex<R>>(transfer, shape, from, to);
    }
  }

  Verdict load(const Transfer& transfer, Index k, std::byte* workspace) const {
    const Shape shape = targetOf(transfer);
    std::byte* target = workspace + Index{transfer.offset};
    copy(transfer, shape, arrays_[transfer.array][k], target);
    if (transfer.parts == 0) return Verdict::Done;
    const R largest = transfer.parts == 1
                          ? kernels::largestPart(reinterpret_cast<R*>(target), shape)
                          : kernels::largestPart(reinterpret_cast<Complex<R>*>(target), shape);
    if (isOrdinary(largest)) return Verdict::Done;
    return std::isfinite(largest) ? Verdict::Undecided : Verdict(Index{transfer.verdict});
  }

  // An Inf or NaN that a step leaves anywhere counts, so the workspace starts as zeros.
  Verdict trySteps(Index k, std::byte* workspace) const {
    const Index bytes = plan_.workspaceBytes;
    const Index unchecked = plan_.uncheckedBytes;
    std::memset(workspace, 0, bytes);
    const std::span loads(reinterpret_cast<const Transfer*>(&plan_ + 1), Index{plan_.loads});
    const std::span stores(loads.data() + loads.size(), Index{plan_.stores});
    for (const Transfer& transfer : loads) {
      if (const Verdict verdict = load(transfer, k, workspace); verdict != Verdict::Done) {
        return verdict;
      }
    }

    Verdict verdict = Verdict::Done;
    const auto* step = reinterpret_cast<const Step*>(stores.data() + stores.size());
    for (Index left = plan_.steps; left > 0 && verdict == Verdict::Done; --left) {
      const std::optional<double> value = runStep(*step, workspace, bytes);
      if (!value) return Verdict::Undecided;
      if (*value != 0) verdict = Verdict(Index{step->verdict});
      step = step->next();
    }
    if (!isFinite(workspace + unchecked, bytes - unchecked)) return Verdict::Undecided;
    if (verdict != Verdict::Done) return verdict;

    for (const Transfer& transfer : stores) {
      copy(transfer, targetOf(transfer), workspace + Index{transfer.offset},
           arrays_[transfer.array][k]);
    }
    return Verdict::Done;
  }

  const Header& plan_;
  const Index count_;
  kernels::Items<std::byte> arrays_[kArrays];
  Verdict only_;
  Verdict* verdicts_ = &only_;
  bool fits_ = true;
};

}  // namespace

template <class T>
void addReplay(Table& table) {
  table.add<T>("?replay", [](Reader& in) { in.give(Replay<T>(in).run()); }).standsIn = false;
}

#define INSTANTIATE(T) template void addReplay<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
