// r0 = c, r1 = turns left, r2 = x
  .globl ask
  .type ask, @function
  .align 4
ask:
  ldc r2, 0
  bf r1, .Lasked
.Lask:
  outct res[r0], 1
  chkct res[r0], 1
  out res[r0], r2
  outct res[r0], 1
  chkct res[r0], 1
  chkct res[r0], 1
  outct res[r0], 1
  in r2, res[r0]
  chkct res[r0], 1
  outct res[r0], 1
  sub r1, r1, 1
  bt r1, .Lask
.Lasked:
  mov r0, r2
  retsp 0

  .globl answer
  .type answer, @function
  .align 4
answer:
  bf r1, .Lanswered
.Lanswer:
  chkct res[r0], 1
  outct res[r0], 1
  in r2, res[r0]
  chkct res[r0], 1
  outct res[r0], 1
  add r2, r2, 3
  outct res[r0], 1
  chkct res[r0], 1
  out res[r0], r2
  outct res[r0], 1
  chkct res[r0], 1
  sub r1, r1, 1
  bt r1, .Lanswer
.Lanswered:
  retsp 0
