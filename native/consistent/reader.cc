#include "consistent/reader.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <string_view>
#include <utility>

namespace blas_ec::consistent {
namespace {

constexpr double kLargestSafeInteger = 0x1p53 - 1;

// With a zero increment no array bounds the length, and so nothing else bounds the time.
constexpr Index kMostRepeats = std::numeric_limits<std::int32_t>::max();

std::string format(double integer) {
  char text[32];
  std::snprintf(text, sizeof text, "%.17g", integer);
  return text;
}

std::string quote(int letter) {
  if (letter < ' ' || letter > '~') return letter == 0 ? "empty" : "not a plain letter";
  return {'\'', static_cast<char>(letter), '\''};
}

[[noreturn, gnu::cold]] void rejectLetter(int position, std::string_view allowed, int letter) {
  std::string complaint = "must be ";
  for (std::size_t i = 0; i < allowed.size(); ++i) {
    if (i > 0) complaint += i + 1 < allowed.size() ? ", " : " or ";
    complaint += quote(allowed[i]);
  }
  throw IllegalArgument{position, complaint + ", but is " + quote(letter)};
}

[[noreturn, gnu::cold]] void rejectNumber(int position, double value) {
  throw IllegalArgument{position, "must be a safe integer, but is " + format(value)};
}

[[noreturn, gnu::cold]] void rejectSmall(int position, Index least, Index value) {
  Reader::reject(position, "at least " + std::to_string(least), value);
}

[[noreturn, gnu::cold]] void rejectLength(int position, double needed, std::size_t length) {
  throw IllegalArgument{position, "must have a length of at least " + format(needed) +
                                      ", but has " + std::to_string(length) +
                                      (length == 0 ? " (is its buffer detached?)" : "")};
}

}  // namespace

void Reader::reject(int position, const std::string& expected, Index value) {
  throw IllegalArgument{position, "must be " + expected + ", but is " + std::to_string(value)};
}

char Reader::letter(const char* allowed) {
  int given = call_.encoding == Encoding::Doubles ? static_cast<int>(integer()) : *address<char>();
  if (given >= 'a' && given <= 'z') given += 'A' - 'a';
  for (const char* option = allowed; *option != '\0'; ++option) {
    if (*option == given) return *option;
  }
  rejectLetter(position_, allowed, given);
}

Index Reader::integer() {
  if (call_.encoding == Encoding::Int32) return *address<std::int32_t>();
  if (call_.encoding == Encoding::Int64) return *address<std::int64_t>();
  const double value = *address<double>();
  if (!(std::abs(value) <= kLargestSafeInteger)) rejectNumber(position_, value);
  return static_cast<Index>(value);
}

Index Reader::atLeast(Index least) {
  const Index value = integer();
  if (value < least) rejectSmall(position_, least, value);
  return value;
}

void Reader::storeInteger(int position, Index value) const {
  void* address = call_.arguments[position - 1];
  switch (call_.encoding) {
    case Encoding::Int32:
      *static_cast<std::int32_t*>(address) = static_cast<std::int32_t>(value);
      break;
    case Encoding::Int64:
      *static_cast<std::int64_t*>(address) = value;
      break;
    case Encoding::Doubles:
      *static_cast<double*>(address) = static_cast<double>(value);
  }
}

void Reader::require(int position, double count, Element element) const {
  if (!call_.bytes) return;
  const std::size_t bytes = call_.bytes[position - 1];
  if (count * (element.parts * element.partBytes) > static_cast<double>(bytes)) {
    rejectLength(position, count * element.parts, bytes / element.partBytes);
  }
}

// A stride that is never taken may be absurdly large. This and leadingDimension replace it, so that
// the kernels' address arithmetic always stays near the array.
Index Reader::increment(Index& n, Increments rule, Element element) {
  const Index inc = integer();
  if (inc == 0 && rule == Increments::Nonzero) reject(position_, "nonzero", inc);
  if (n <= 0 || (inc <= 0 && rule == Increments::Positive)) {
    n = 0;
    return 1;
  }
  if (inc == 0 && n > kMostRepeats && call_.bytes) {
    reject(position_, "nonzero when n is above " + std::to_string(kMostRepeats), inc);
  }
  const double span = static_cast<double>(n - 1) * std::abs(static_cast<double>(inc));
  require(position_ - 1, span + 1, element);
  return n == 1 ? 1 : inc;
}

Index Reader::leadingDimension(Index rows, Index cols, Element element) {
  const Index least = std::max<Index>(1, rows);
  const Index ld = atLeast(least);
  if (rows == 0 || cols == 0) return least;
  const double lastColumn = static_cast<double>(cols - 1) * static_cast<double>(ld);
  require(position_ - 1, lastColumn + static_cast<double>(rows), element);
  return cols == 1 ? least : ld;
}

// A row-major matrix is the column-major storage of its transpose.
Shape Reader::generalShape(Index rows, Index cols, Element element) {
  if (call_.rowMajor) std::swap(rows, cols);
  return {rows, cols, leadingDimension(rows, cols, element)};
}

Shape Reader::bandShape(Index rows, Index cols, Index below, Index above, Element element) {
  if (call_.rowMajor) {
    std::swap(rows, cols);
    std::swap(below, above);
  }
  constexpr Index kHalfRange = std::numeric_limits<Index>::max() / 2;
  const Index diagonals = std::min(below, kHalfRange) + std::min(above, kHalfRange) + 1;
  const Index ld = leadingDimension(diagonals, rows == 0 ? 0 : cols, element);
  return {rows, cols, ld, below, above, Storage::Band, above};
}

Shape Reader::triangleShape(const Triangle& triangle, Element element) {
  const auto [format, upper, n, bandwidth] = triangle;
  if (format == Format::Band) {
    return bandShape(n, n, upper ? 0 : bandwidth, upper ? bandwidth : 0, element);
  }
  const bool storesUpper = upper != call_.rowMajor;
  Shape shape{n, n, n, storesUpper ? 0 : n, storesUpper ? n : 0};
  if (format == Format::Full) {
    shape.ld = leadingDimension(n, n, element);
  } else {
    shape.storage = storesUpper ? Storage::PackedUpper : Storage::PackedLower;
    require(position_, static_cast<double>(n) * (static_cast<double>(n) + 1) / 2, element);
  }
  return shape;
}

}  // namespace blas_ec::consistent
