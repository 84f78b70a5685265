// r0 = a, r1 = b, r2 = total
  .globl merge
  .type merge, @function
  .align 4
merge:
  ldc r2, 0
  clre
  ldap r11, .La
  setv res[r0], r11
  eeu res[r0]
  ldap r11, .Lb
  setv res[r1], r11
  eeu res[r1]
  waiteu
  .align 4
.La:
  in r3, res[r0]
  add r2, r2, r3
  waitet r3
  mov r0, r2
  retsp 0
  .align 4
.Lb:
  in r3, res[r1]
  sub r2, r2, r3
  waiteu
