// Replays a plan, which lib/lapack/plan has recorded from a driver, on each of some problems. This
// is the one way in which work is tried: on copies, which are handed back only if the operands were
// ordinary, every step gave 0 and nothing is exceptional. It decides nothing else.
#include <cstring>
#include <memory>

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
constexpr int kFirstArray = 5;

// A number of the plan, which JavaScript has stored as a double.
struct Count {
  double value;
  operator Index() const { return static_cast<Index>(value); }
};

// A plan is a Header, its loads, its stores and its steps. lib/lapack/plan/recorder.ts explains
// them.
struct Header {
  Count workspaceBytes, uncheckedBytes, loads, stores, steps;
  Count arrays, bytesOfItem[kArrays];
  double multiplyAdds;
  Count function, job, triangle;
  double threshold;
  struct {
    Count rows, cols;
  } shapes[kArrays];
};

struct Transfer {
  Count array, parts, offset;
  Count run;  // how many bytes, if they lie in one run on both sides
  Count verdict;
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
void copyElements(const Transfer& transfer, std::byte* from, std::byte* to) {
  const Shape shape = targetOf(transfer);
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
std::optional<double> runStep(const Routine& routine, const Step& step, std::byte* workspace) {
  void* addresses[kMostArguments];
  for (Index i = 0, count = step.count; i < count; ++i) {
    const Argument& argument = step.arguments()[i];
    addresses[i] = const_cast<Argument*>(&argument);
    if (argument.isArray != 0) addresses[i] = workspace + static_cast<Index>(argument.value);
  }
  Argument info{};
  if (routine.infoPosition > 0) addresses[routine.infoPosition - 1] = &info;
  const Outcome outcome = run(routine, {addresses, Encoding::Doubles});
  if (outcome.illegal != 0 || outcome.declined) return std::nullopt;
  return routine.infoPosition > 0 ? info.value : outcome.re;
}

// (plan, count, verdicts, picked, and six arrays, each with its stride in bytes). If they are
// `picked`, the verdicts are followed by the item that each problem takes of the first array, and
// then of the second. One problem needs no verdicts and no strides. Gives how many are not done.
template <class T>
class Replay {
 public:
  explicit Replay(Reader& in)
      : plan_(*in.address<Header>()), count_(in.atLeast(1)), call_(in.call()) {
    const bool picked = numberAt(4) != 0;
    if (count_ > 1 || picked || call_.bytes[2] > 0) {
      auto* integers = in.array<std::int32_t>(count_ * (picked ? 3 : 1));
      verdicts_ = reinterpret_cast<Verdict*>(integers);
      if (picked) picks_ = integers + count_;
    }
  }

  Index run() {
    std::fill_n(verdicts_, count_, Verdict::Undecided);
    if (!fits()) return count_;
    if (mustReach()) reachOperands();
    const Index notDone = solveAll();
    if (mustReach()) reachResults();
    return notDone;
  }

 private:
  using R = Real<T>;

  Index solveAll() {
    if (count_ == 1) {
      solve(0, 1);
      return *verdicts_ != Verdict::Done;
    }
    for (int i = kOperands; i < kArrays; ++i) {
      if (plan_.shapes[i].rows == 0) continue;
      kernels::expectFirstWrites(item(i, 0), count_ * strideOf(i));
    }
    kernels::forItems(count_, plan_.multiplyAdds, [&](Index k, Index length) { solve(k, length); });
    return count_ - std::count(verdicts_, verdicts_ + count_, Verdict::Done);
  }

  static R largestIn(const R* run, Index count) {
    if (kernels::pieceCount(static_cast<double>(count) * sizeof(R)) == 1)
      return kernels::largestPart(run, count);
    return kernels::largestPart(run, {count, 1, count});
  }

  double numberAt(int position) const {
    return *static_cast<double*>(call_.arguments[position - 1]);
  }
  Index strideOf(Index i) const {
    return count_ > 1 ? static_cast<Index>(numberAt(kFirstArray + 2 * i + 1)) : 0;
  }
  const std::int32_t* picksOf(Index i) const {
    return picks_ && i < kOperands ? picks_ + i * count_ : nullptr;
  }

  // What problem k takes of array i.
  std::byte* item(Index i, Index k) const {
    auto* first = static_cast<std::byte*>(call_.arguments[kFirstArray + 2 * i - 1]);
    return first + (picksOf(i) ? picksOf(i)[k] : k) * strideOf(i);
  }

  Index itemCount(Index i) const {
    return picksOf(i) ? *std::max_element(picksOf(i), picksOf(i) + count_) + Index{1} : count_;
  }

  std::span<const Transfer> loads() const {
    return {reinterpret_cast<const Transfer*>(&plan_ + 1), static_cast<std::size_t>(plan_.loads)};
  }
  std::span<const Transfer> stores() const {
    return {std::to_address(loads().end()), static_cast<std::size_t>(plan_.stores)};
  }

  static int positionOf(Index i) { return static_cast<int>(kFirstArray + 2 * i); }

  // Whole columns go back, so what a store passes over in them must be read too.
  void reachOperands() const {
    unsigned isRead = 0;
    for (const Transfer& load : loads()) isRead |= 1U << Index{load.array};
    for (const Transfer& store : stores()) {
      if (store.run.value == 0 && !targetOf(store).isWhole()) isRead |= 1U << Index{store.array};
    }
    for (Index i = 0; isRead != 0; ++i, isRead >>= 1) {
      if (isRead & 1) reach(positionOf(i), {0, plan_.bytesOfItem[i], itemCount(i), strideOf(i)});
    }
  }

  // Those of the problems that are done.
  void reachResults() const {
    const Verdict* const end = verdicts_ + count_;
    const auto isDone = [](Verdict verdict) { return verdict == Verdict::Done; };
    for (const Verdict* next = verdicts_; next != end;) {
      const Verdict* first = std::find_if(next, end, isDone);
      next = std::find_if_not(first, end, isDone);
      for (const Transfer& store : stores()) reachStored(store, first - verdicts_, next - first);
    }
  }

  void reachStored(const Transfer& store, Index first, Index count) const {
    const Index size = store.parts == 0 ? sizeof(std::int32_t) : store.parts * sizeof(R);
    const Index stride = strideOf(store.array);
    const Runs item{first * stride, store.rows * size, store.cols, store.ld * size};
    reachItems(positionOf(store.array), item, count, stride, Reach::Written);
  }

  bool fits() const {
    for (Index i = 0, arrays = plan_.arrays; i < arrays; ++i) {
      const double bytes = plan_.bytesOfItem[i].value;
      if (bytes == 0) continue;
      const double end = static_cast<double>(itemCount(i) - 1) * strideOf(i) + bytes;
      if (end > static_cast<double>(call_.bytes[kFirstArray + 2 * i - 1])) return false;
    }
    return true;
  }

  // The gate: no result leaves unless it has passed here.
  static bool isFinite(const void* data, Index bytes) {
    const Index count = bytes / Index{sizeof(R)};
    return std::isfinite(largestIn(static_cast<const R*>(data), count));
  }

  void solve(Index first, Index length) {
    if (plan_.function != 0) tryLanes(first, length);
    for (Index k = first; k < first + length; ++k) {
      if (verdicts_[k] != Verdict::Done) verdicts_[k] = trySteps(k);
    }
  }

  template <class Element>
  kernels::Items<Element> itemsOf(int i, Index first) const {
    if (plan_.shapes[i].rows.value == 0) return {};
    const kernels::Items<Element> all{
        reinterpret_cast<Element*>(call_.arguments[kFirstArray + 2 * i - 1]), plan_.shapes[i].rows,
        plan_.shapes[i].cols, strideOf(i) / Index{sizeof(Element)}, picksOf(i)};
    return all.from(first);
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

  static void copy(const Transfer& transfer, std::byte* from, std::byte* to) {
    if (transfer.run.value > 0 &&
        (transfer.parts == 0 || kernels::pieceCount(2 * transfer.run.value) == 1)) {
      std::memcpy(to, from, transfer.run);
    } else if (transfer.parts == 1) {
      copyElements<R>(transfer, from, to);
    } else {
      copyElements<Complex<R>>(transfer, from, to);
    }
  }

  static R largestLoaded(const Transfer& transfer, const std::byte* target) {
    const auto* reals = reinterpret_cast<const R*>(target);
    if (transfer.run.value > 0) return largestIn(reals, transfer.run / Index{sizeof(R)});
    if (transfer.parts == 1) return kernels::largestPart(reals, targetOf(transfer));
    return kernels::largestPart(reinterpret_cast<const Complex<R>*>(reals), targetOf(transfer));
  }

  // A run is scanned where it came from, so as not to wait for the copy's stores.
  Verdict load(const Transfer& transfer, Index k, std::byte* workspace) const {
    std::byte* source = item(transfer.array, k);
    std::byte* target = workspace + Index{transfer.offset};
    copy(transfer, source, target);
    if (transfer.parts == 0) return Verdict::Done;
    const R largest = largestLoaded(transfer, transfer.run.value > 0 ? source : target);
    if (isOrdinary(largest)) return Verdict::Done;
    return std::isfinite(largest) ? Verdict::Undecided : Verdict(Index{transfer.verdict});
  }

  // An Inf or NaN that a step leaves anywhere counts, so the workspace starts as zeros.
  Verdict trySteps(Index k) const {
    const Index bytes = plan_.workspaceBytes, unchecked = plan_.uncheckedBytes;
    const kernels::Scratch<std::byte> memory(unchecked + bytes);
    std::memset(memory.data(), 0, unchecked + bytes);
    std::byte* workspace = memory.data() + unchecked;
    for (const Transfer& transfer : loads()) {
      if (const Verdict verdict = load(transfer, k, workspace); verdict != Verdict::Done) {
        return verdict;
      }
    }

    Verdict verdict = Verdict::Done;
    const std::span<const Routine> routines = allRoutines();
    const auto* step = reinterpret_cast<const Step*>(std::to_address(stores().end()));
    for (Index left = plan_.steps; left > 0 && verdict == Verdict::Done; --left) {
      const std::optional<double> value = runStep(routines[step->routine], *step, workspace);
      if (!value) return Verdict::Undecided;
      if (*value != 0) verdict = Verdict(Index{step->verdict});
      step = step->next();
    }
    if (!isFinite(workspace, bytes)) return Verdict::Undecided;
    if (verdict != Verdict::Done) return verdict;

    for (const Transfer& transfer : stores()) {
      copy(transfer, workspace + Index{transfer.offset}, item(transfer.array, k));
    }
    return Verdict::Done;
  }

  const Header& plan_;
  const Index count_;
  const Call& call_;
  Verdict only_;
  Verdict* verdicts_ = &only_;
  const std::int32_t* picks_ = nullptr;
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
