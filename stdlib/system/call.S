// An indirect call, which XC cannot write. It states no stack need, so the linker treats it like one made by C.
  .text

  .globl __xc_call
  .type __xc_call, @function
  .align 2
  .cc_top __xc_call.function, __xc_call
__xc_call:
  entsp 1
  mov r11, r0
  mov r0, r1
  mov r1, r2
  bla r11
  retsp 1
  .cc_bottom __xc_call.function
