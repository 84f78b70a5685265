// Runs the exit handlers through a hook that atexit sets, so that other programs do not carry their code.
// The handlers have a stack of their own: calling exit adds nothing to the needs of a thread.
  .text

  .globl __xc_finalise
  .type __xc_finalise, @function
  .align 2
  .cc_top __xc_finalise.function, __xc_finalise
__xc_finalise:
  ldw r0, dp[__xc_exit_hook]
  bf r0, .Lnone
  bau r0
.Lnone:
  retsp 0
  .cc_bottom __xc_finalise.function
  .globl __xc_finalise.nstackwords
  .set __xc_finalise.nstackwords, 1

  .section .dp.bss, "awd", @nobits
  .globl __xc_exit_hook
  .align 4
  .cc_top __xc_exit_hook.data, __xc_exit_hook
__xc_exit_hook:
  .space 4
  .cc_bottom __xc_exit_hook.data
