// r0 = a, r1 = b, r2 = stop, r3 = total
  .globl serve
  .type serve, @function
  .align 4
serve:
  ldc r3, 0
  clre
  ldap r11, .La
  setv res[r0], r11
  eeu res[r0]
  ldap r11, .Lb
  setv res[r1], r11
  eeu res[r1]
  ldap r11, .Lstop
  setv res[r2], r11
  eeu res[r2]
  waiteu
  .align 4
.La:
  chkct res[r0], 1
  outct res[r0], 1
  in r11, res[r0]
  chkct res[r0], 1
  outct res[r0], 1
  add r3, r3, r11
  outct res[r0], 1
  chkct res[r0], 1
  out res[r0], r3
  outct res[r0], 1
  chkct res[r0], 1
  waiteu
  .align 4
.Lb:
  chkct res[r1], 1
  outct res[r1], 1
  in r11, res[r1]
  chkct res[r1], 1
  outct res[r1], 1
  sub r3, r3, r11
  outct res[r1], 1
  chkct res[r1], 1
  out res[r1], r3
  outct res[r1], 1
  chkct res[r1], 1
  waiteu
.Lstop:
  chkct res[r2], 1
  outct res[r2], 1
  in r11, res[r2]
  chkct res[r2], 1
  outct res[r2], 1
  mov r0, r3
  retsp 0
