// Scans for Inf and NaN; lib/blas/scan.ts is the other side.
#include <cstdint>
#include <optional>

#include "addon/exports.h"
#include "kernels/blas/scan.h"
#include "kernels/runtime/threads.h"

namespace blas_ec::addon {
namespace {

// These scans mostly come just before or after a vendor's work.
constexpr std::size_t kLeastBytesToShare = 4 << 20;

// The layout of a Float64Array that both sides share, which is cheaper than passing arguments.
struct Request {
  double precision;  // s, d, c, z
  double address;    // of memory in a vendor's call; used when no array is passed
  double offset;     // in elements
  double rows, cols, ld, below, above, storage, diagonalRow, realDiagonal;
  double largest;      // the results: the largest real or imaginary part,
  double row, column;  // and where the first exception is, if that is not finite
};

Shape shapeOf(const Request& r) {
  const auto index = [](double value) { return static_cast<Index>(value); };
  return {index(r.rows),        index(r.cols),      index(r.ld),
          index(r.below),       index(r.above),     static_cast<Storage>(index(r.storage)),
          index(r.diagonalRow), r.realDiagonal != 0};
}

// One past the last element that a shape touches. Its last columns may be empty.
Index extentOf(const Shape& shape) {
  for (Index j = std::min(shape.cols, shape.rows + shape.above) - 1; j >= 0; --j) {
    if (shape.firstRow(j) < shape.endRow(j)) return shape.offset(shape.endRow(j) - 1, j) + 1;
  }
  return 0;
}

template <class T>
bool scanAs(Request& request, const void* memory, std::size_t bytes) {
  const Shape shape = shapeOf(request);
  const auto offset = static_cast<Index>(request.offset);
  const Index extent = extentOf(shape);
  request.largest = 0;
  if (extent == 0) return true;
  if (static_cast<std::size_t>(offset + extent) > bytes / sizeof(T)) return false;
  const T* data = static_cast<const T*>(memory) + offset;
  std::optional<kernels::Alone> alone;
  if (shape.rows * shape.cols * sizeof(T) < kLeastBytesToShare) alone.emplace();
  request.largest = kernels::largestPart(data, shape);
  if (std::isfinite(request.largest)) return true;
  // Shared memory may have changed in between.
  const auto position = kernels::firstExceptional(data, shape).value_or(kernels::Position{});
  request.row = static_cast<double>(position.row);
  request.column = static_cast<double>(position.column);
  return true;
}

napi_value scan(napi_env env, napi_callback_info info) {
  napi_value array = nullptr;
  std::size_t count = 1;
  void* context = nullptr;
  napi_get_cb_info(env, info, &count, &array, nullptr, &context);
  Request& request = *static_cast<Request*>(context);

  auto* memory = reinterpret_cast<void*>(static_cast<std::uintptr_t>(request.address));
  std::size_t bytes = SIZE_MAX;
  bool isView = false;
  napi_is_buffer(env, array, &isView);
  if (isView) napi_get_buffer_info(env, array, &memory, &bytes);

  constexpr decltype(&scanAs<float>) byPrecision[] = {
      scanAs<float>, scanAs<double>, scanAs<Complex<float>>, scanAs<Complex<double>>};
  if (!byPrecision[static_cast<int>(request.precision)](request, memory, bytes)) {
    napi_throw_range_error(env, nullptr, "a scan reaches past the end of its array");
  }
  return nullptr;
}

template <class R>
R* realAt(Napi::Value address) {
  return reinterpret_cast<R*>(address.As<Napi::Number>().Int64Value());
}

// (address, isSingle)
Napi::Value readReal(const Napi::CallbackInfo& info) {
  return Napi::Number::New(
      info.Env(), info[1].ToBoolean() ? *realAt<float>(info[0]) : *realAt<double>(info[0]));
}

// (address, isSingle, value)
void writeReal(const Napi::CallbackInfo& info) {
  const double value = info[2].As<Napi::Number>();
  if (info[1].ToBoolean()) {
    *realAt<float>(info[0]) = static_cast<float>(value);
  } else {
    *realAt<double>(info[0]) = value;
  }
}

}  // namespace

void exportScan(Napi::Env env, Napi::Object exports) {
  exports["scan"] = functionOver(Napi::ArrayBuffer::New(env, sizeof(Request)), "scan", scan);
  exports["readReal"] = Napi::Function::New(env, readReal);
  exports["writeReal"] = Napi::Function::New(env, writeReal);
}

}  // namespace blas_ec::addon
