// The hook that finalise.S calls. The first thread to exit takes it and runs the handlers on a private stack.
#define STACK_WORDS 512

  .text

  .globl __xc_arm_exit_hook
  .type __xc_arm_exit_hook, @function
  .align 2
  .cc_top __xc_arm_exit_hook.function, __xc_arm_exit_hook
__xc_arm_exit_hook:
  ldap r11, .Lhook
  stw r11, dp[__xc_exit_hook]
  retsp 0
.Lhook:
  ldc r0, 0
  stw r0, dp[__xc_exit_hook]
  entsp 1
  ldaw r0, sp[0]
  ldaw r1, dp[exitStack]
  ldc r2, STACK_WORDS - 2
  ldaw r1, r1[r2]
  set sp, r1
  stw r0, sp[1]
  bl __xc_run_exit_handlers
  ldw r0, sp[1]
  set sp, r0
  retsp 1
  .cc_bottom __xc_arm_exit_hook.function
  .globl __xc_arm_exit_hook.nstackwords
  .set __xc_arm_exit_hook.nstackwords, 0

  .section .dp.bss, "awd", @nobits
  .align 4
  .cc_top exitStack.data, exitStack
exitStack:
  .space STACK_WORDS * 4
  .cc_bottom exitStack.data
