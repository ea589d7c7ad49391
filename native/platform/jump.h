// Leaving a run of frames at once, none of which needs unwinding.
#pragma once

#include <csetjmp>

// On Windows the library's longjmp unwinds through each frame, which a vendor's need not allow.
#if defined(_WIN32)
#define BLAS_EC_SET_JUMP(target) __builtin_setjmp(target)
#define BLAS_EC_JUMP(target) __builtin_longjmp(target, 1)
#else
#define BLAS_EC_SET_JUMP(target) sigsetjmp(target, 0)
#define BLAS_EC_JUMP(target) siglongjmp(target, 1)
#endif

namespace blas_ec::platform {

#if defined(_WIN32)
using JumpTarget = void* [5];
#else
using JumpTarget = sigjmp_buf;
#endif

}  // namespace blas_ec::platform
