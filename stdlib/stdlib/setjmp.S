// setjmp keeps the registers that a call must preserve, and longjmp returns from it again with them.

#define EXPORT(name) .globl name; .type name, @function; .globl name.nstackwords; .set name.nstackwords, 1; name:
#define EACH(op) op r4, r0[0]; op r5, r0[1]; op r6, r0[2]; op r7, r0[3]; op r8, r0[4]; op r9, r0[5]; op r10, r0[6]

  .text
  .align 2
EXPORT(setjmp)
  EACH(stw)
  ldaw r11, sp[0]
  stw r11, r0[7]
  // lr can be read only through the stack, where the caller has left a word for it.
  entsp 1
  ldw r11, sp[1]
  stw r11, r0[8]
  ldc r0, 0
  retsp 1

EXPORT(longjmp)
  EACH(ldw)
  ldw r11, r0[7]
  set sp, r11
  ldw r11, r0[8]
  eq r0, r1, 0
  add r0, r0, r1
  bau r11
