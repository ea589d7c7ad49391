// The toolchain's own complex arithmetic, min and max, for `blas-ec compare` to probe.
#include <algorithm>
#include <array>
#include <complex>
#include <string>

#include "addon/exports.h"

namespace blas_ec::addon {
namespace {

template <class Real>
std::complex<double> evaluate(const Napi::CallbackInfo& info) {
  std::array<Real, 4> parts{};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i] = static_cast<Real>(info[2 + i].As<Napi::Number>().DoubleValue());
  }
  const std::complex<Real> x(parts[0], parts[1]);
  const std::complex<Real> y(parts[2], parts[3]);
  const std::string operation = info[0].As<Napi::String>();
  if (operation == "divide") return x / y;
  if (operation == "reciprocal") return Real(1) / x;
  if (operation == "multiply") return x * y;
  if (operation == "abs") return std::abs(x);
  if (operation == "minMax") return {std::min(x.real(), y.real()), std::max(x.real(), y.real())};
  throw Napi::RangeError::New(info.Env(), "evaluateArithmetic: unknown operation " + operation);
}

// (operation, single, x.re, x.im, y.re, y.im) gives [re, im].
Napi::Value evaluateArithmetic(const Napi::CallbackInfo& info) {
  const bool single = info[1].As<Napi::Boolean>();
  const std::complex<double> value = single ? evaluate<float>(info) : evaluate<double>(info);
  Napi::Array result = Napi::Array::New(info.Env(), 2);
  result.Set(0U, value.real());
  result.Set(1U, value.imag());
  return result;
}

}  // namespace

void exportArithmetic(Napi::Env env, Napi::Object exports) {
  exports.Set("evaluateArithmetic", Napi::Function::New(env, evaluateArithmetic));
}

}  // namespace blas_ec::addon
