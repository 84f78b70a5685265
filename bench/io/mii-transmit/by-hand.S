// r0 = data, r1 = the end of the words, r2 = an index that counts up to zero, r3 = crc, r11 = polynomial
  .globl transmit
  .type transmit, @function
  .align 4
transmit:
  stw r4, sp[0]
  ldc r3, 0
  ldw r11, cp[.Lpolynomial]
  ldaw r1, r1[r2]
  neg r2, r2
  bf r2, .Ldone
  .align 4
.Lword:
  ldw r4, r1[r2]
  add r2, r2, 1
  out res[r0], r4
  crc32 r3, r4, r11
  bt r2, .Lword
.Ldone:
  out res[r0], r3
  mov r0, r3
  ldw r4, sp[0]
  retsp 0

  .section .cp.const4, "aMc", @progbits, 4
  .align 4
.Lpolynomial:
  .word 0xedb88320
