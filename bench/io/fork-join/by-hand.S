// r4 to r7 = the four references, r8 = turns left, r9 = the synchroniser. The threads get 8 words of stack each.
  .globl fork
  .type fork, @function
  .align 4
fork:
  entsp 32
  stw r4, sp[25]
  stw r5, sp[26]
  stw r6, sp[27]
  stw r7, sp[28]
  stw r8, sp[29]
  stw r9, sp[30]
  mov r4, r0
  mov r5, r1
  mov r6, r2
  mov r7, r3
  ldw r8, sp[33]
  bf r8, .Ldone
  .align 4
.Lturn:
  getr r9, 3
  ldap r11, .Lthread
  getst r0, res[r9]
  ldaw r1, sp[8]
  init t[r0]:sp, r1
  init t[r0]:pc, r11
  set t[r0]:r0, r4
  getst r0, res[r9]
  ldaw r1, sp[16]
  init t[r0]:sp, r1
  init t[r0]:pc, r11
  set t[r0]:r0, r5
  getst r0, res[r9]
  ldaw r1, sp[24]
  init t[r0]:sp, r1
  init t[r0]:pc, r11
  set t[r0]:r0, r6
  msync res[r9]
  mov r0, r7
  bl count
  mjoin res[r9]
  freer res[r9]
  sub r8, r8, 1
  bt r8, .Lturn
.Ldone:
  ldw r4, sp[25]
  ldw r5, sp[26]
  ldw r6, sp[27]
  ldw r7, sp[28]
  ldw r8, sp[29]
  ldw r9, sp[30]
  retsp 32
.Lthread:
  bl count
  ssync
