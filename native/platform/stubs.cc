#include "platform/stubs.h"

extern "C" {
[[gnu::used]] std::atomic<int> blas_ec_listeners;
[[gnu::used]] void* blas_ec_shortcuts[blas_ec::platform::kStubCount];
[[gnu::used]] blas_ec::platform::Dispatch blas_ec_dispatch;
}
static_assert(blas_ec::platform::kStubCount == 8192, "the count of .rept");

#if defined(__ELF__) && defined(__x86_64__)

#define BLAS_EC_STUB_SHAPE 32, 6
// r10 and r11 are free at a call.
asm(R"(
  .pushsection .text
  .balign 32
  .globl blas_ec_stubs, blas_ec_gate
  .hidden blas_ec_stubs, blas_ec_gate
blas_ec_stubs:
  .set .Lnumber, 0
  .rept 8192
    movl $.Lnumber, %r11d
    cmpl $0, blas_ec_listeners(%rip)
    jne blas_ec_gate
    jmp *blas_ec_shortcuts + 8 * .Lnumber(%rip)
    .balign 32
    .set .Lnumber, .Lnumber + 1
  .endr
blas_ec_gate:
  .cfi_startproc
  pushq %rbp
  .cfi_def_cfa_offset 16
  .cfi_offset %rbp, -16
  movq %rsp, %rbp
  .cfi_def_cfa_register %rbp
  subq $32, %rsp
  pushq %r9; pushq %r8; pushq %rcx; pushq %rdx; pushq %rsi; pushq %rdi
  movl %r11d, %edi
  movq %rsp, %rsi
  leaq 16(%rbp), %rdx
  leaq -32(%rbp), %rcx
  call *blas_ec_dispatch(%rip)
  movq %rax, %r11
  popq %rdi; popq %rsi; popq %rdx; popq %rcx; popq %r8; popq %r9
  movq (%rsp), %rax
  movq 8(%rsp), %xmm0
  movq 16(%rsp), %xmm1
  leave
  .cfi_def_cfa %rsp, 8
  testq %r11, %r11
  jz 1f
  jmp *%r11
1:
  ret
  .cfi_endproc
  .popsection
)");

#elif defined(__ELF__) && defined(__aarch64__)

#define BLAS_EC_STUB_SHAPE 8, 8
// x16 and x17 are free at a call. The gate's frame has the eight arguments at 16, the result at 80,
// and the caller's stack arguments just above it.
asm(R"(
  .pushsection .text
  .balign 8
  .globl blas_ec_stubs, blas_ec_gate
  .hidden blas_ec_stubs, blas_ec_gate
blas_ec_stubs:
  .set .Lnumber, 0
  .rept 8192
    mov w17, #.Lnumber
    b .Lchoose
    .set .Lnumber, .Lnumber + 1
  .endr
.Lchoose:
  adrp x16, blas_ec_listeners
  ldr w16, [x16, :lo12:blas_ec_listeners]
  cbnz w16, blas_ec_gate
  adrp x16, blas_ec_shortcuts
  add x16, x16, :lo12:blas_ec_shortcuts
  ldr x16, [x16, x17, lsl #3]
  br x16
blas_ec_gate:
  .cfi_startproc
  stp x29, x30, [sp, #-112]!
  .cfi_def_cfa_offset 112
  .cfi_offset x29, -112
  .cfi_offset x30, -104
  mov x29, sp
  stp x0, x1, [sp, #16]
  stp x2, x3, [sp, #32]
  stp x4, x5, [sp, #48]
  stp x6, x7, [sp, #64]
  mov w0, w17
  add x1, sp, #16
  add x2, sp, #112
  add x3, sp, #80
  adrp x16, blas_ec_dispatch
  ldr x16, [x16, :lo12:blas_ec_dispatch]
  blr x16
  mov x16, x0
  ldp x0, x1, [sp, #16]
  ldp x2, x3, [sp, #32]
  ldp x4, x5, [sp, #48]
  ldp x6, x7, [sp, #64]
  ldr x17, [sp, #80]
  ldp d0, d1, [sp, #88]
  ldp x29, x30, [sp], #112
  .cfi_def_cfa_offset 0
  .cfi_restore x29
  .cfi_restore x30
  cbz x16, 1f
  br x16
1:
  mov x0, x17
  ret
  .cfi_endproc
  .popsection
)");

#endif

#ifdef BLAS_EC_STUB_SHAPE
extern "C" {
[[gnu::visibility("hidden")]] void blas_ec_stubs();
[[gnu::visibility("hidden")]] void blas_ec_gate();
}

blas_ec::platform::Stubs blas_ec::platform::stubs() {
  return {reinterpret_cast<char*>(&blas_ec_stubs), BLAS_EC_STUB_SHAPE,
          reinterpret_cast<void*>(&blas_ec_gate)};
}
#else
blas_ec::platform::Stubs blas_ec::platform::stubs() { return {}; }
#endif
