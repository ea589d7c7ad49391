#include "consistent/reader.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <string_view>
#include <utility>

namespace blas_ec::consistent {
namespace {

std::string format(double integer) {
  char text[32];
  std::snprintf(text, sizeof text, "%.17g", integer);
  return text;
}

std::string quote(int letter) {
  if (letter < ' ' || letter > '~') return letter == 0 ? "empty" : "not a plain letter";
  return {'\'', static_cast<char>(letter), '\''};
}

}  // namespace

void Reader::rejectLetter(int position, std::string_view allowed, int letter) {
  std::string complaint = "must be ";
  for (std::size_t i = 0; i < allowed.size(); ++i) {
    if (i > 0) complaint += i + 1 < allowed.size() ? ", " : " or ";
    complaint += quote(allowed[i]);
  }
  throw IllegalArgument{position, complaint + ", but is " + quote(letter)};
}

void Reader::rejectNumber(int position, double value) {
  throw IllegalArgument{position, "must be a safe integer, but is " + format(value)};
}

void Reader::rejectSmall(int position, Index least, Index value) {
  reject(position, "at least " + std::to_string(least), value);
}

void Reader::rejectLength(int position, double needed, Index length) {
  throw IllegalArgument{position, "must have a length of at least " + format(needed) +
                                      ", but has " + std::to_string(length) +
                                      (length == 0 ? " (is its buffer detached?)" : "")};
}

void Reader::rejectIncrement(int position, bool isTooLong) {
  reject(position,
         isTooLong ? "nonzero when n is above " + std::to_string(kMostRepeats) : "nonzero", 0);
}

void Reader::reject(int position, const std::string& expected, Index value) {
  throw IllegalArgument{position, "must be " + expected + ", but is " + std::to_string(value)};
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
    requireRun(static_cast<double>(n) * (static_cast<double>(n) + 1) / 2, element);
  }
  return shape;
}

}  // namespace blas_ec::consistent
