#include "consistent/routines.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "consistent/reader.h"
#include "consistent/table.h"

namespace blas_ec::consistent {
namespace {

template <class... T>
Table tableOf() {
  Table table;
  (addLevel1<T>(table), ...);
  (addLevel2<T>(table), ...);
  (addLevel3<T>(table), ...);
  (addAuxiliaries<T>(table), ...);
  (addLapack<T>(table), ...);
  (addBatches<T>(table), ...);
  (addReplay<T>(table), ...);
  (addHelpers<T>(table), ...);
  return table;
}

}  // namespace

void Table::add(std::string_view pattern, char prefix, char realPrefix, void (*body)(Reader&),
                int infoPosition) {
  std::string name(pattern);
  std::replace(name.begin(), name.end(), '?', prefix);
  std::replace(name.begin(), name.end(), '#', realPrefix);
  routines.push_back({std::move(name), body, infoPosition});
}

std::span<const Routine> allRoutines() {
  // Never destroyed: other threads may still be calling while the process exits.
  static const auto* table = new Table(tableOf<float, double, Complex<float>, Complex<double>>());
  return table->routines;
}

const Routine* findRoutine(std::string_view name) {
  static const auto* byName = [] {
    auto* index = new std::unordered_map<std::string_view, const Routine*>;
    for (const Routine& routine : allRoutines()) index->emplace(routine.name, &routine);
    return index;
  }();
  const auto found = byName->find(name);
  return found == byName->end() ? nullptr : found->second;
}

const Routine* findStandIn(std::string_view name) {
  const Routine* routine = findRoutine(name);
  return routine && routine->standsIn ? routine : nullptr;
}

Outcome run(const Routine& routine, const Call& call, std::string* complaint) {
  Outcome outcome;
  Reader reader(call, outcome);
  try {
    routine.body(reader);
  } catch (IllegalArgument& illegal) {
    if (routine.infoPosition > 0) reader.storeInteger(routine.infoPosition, -illegal.position);
    if (complaint) *complaint = std::move(illegal.complaint);
    outcome.illegal = illegal.position;
  }
  return outcome;
}

}  // namespace blas_ec::consistent
