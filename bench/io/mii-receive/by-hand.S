// r0 = data, r1 = valid and then the word, r2 = words, r3 = limit, r4 = crc, r5 = count, r11 = polynomial
  .globl receive
  .type receive, @function
  .align 4
receive:
  entsp 2
  stw r4, sp[0]
  stw r5, sp[1]
  clre
  ldc r4, 1
  setd res[r1], r4
  setc res[r1], 0x11
  setc res[r0], 1
  ldap r11, .Lword
  setv res[r0], r11
  eeu res[r0]
  ldap r11, .Lend
  setv res[r1], r11
  eeu res[r1]
  ldc r4, 0
  ldc r5, 0
  ldw r11, cp[.Lpolynomial]
  waiteu
  .align 4
.Lword:
  in r1, res[r0]
  crc32 r4, r1, r11
  stw r1, r2[r5]
  add r5, r5, 1
  eq r1, r5, r3
  waitef r1
.Lend:
  add r0, r4, r5
  ldw r4, sp[0]
  ldw r5, sp[1]
  retsp 2

  .section .cp.const4, "aMc", @progbits, 4
  .align 4
.Lpolynomial:
  .word 0xedb88320
