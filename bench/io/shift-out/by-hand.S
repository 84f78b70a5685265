// r0 = c, r1 = turns left, r2 = pins
  .globl serialise
  .type serialise, @function
  .align 4
serialise:
  ldw r2, dp[pins]
  bf r1, .Ldone
.Lword:
  in r3, res[r0]
  outshr res[r2], r3
  outshr res[r2], r3
  outshr res[r2], r3
  outshr res[r2], r3
  sub r1, r1, 1
  bt r1, .Lword
.Ldone:
  retsp 0
