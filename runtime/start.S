// Start-up code. It gives every thread its pointers and its exception vector, starts the default clock block, zeroes
// .dp.bss, and runs the constructors, main and the destructors. The linker puts it at the bottom of memory, and defines
// the symbols that it uses to find things. The gaps that the vectors' alignment would leave are filled with its code.

  .set SYNCHRONISER, 3
  .set SETC_INUSE_ON, 0x8
  .set SETC_RUN_STARTR, 0xf
  .set PS_VECTOR_BASE, 0x10b
  .set CALL_EXIT, 0
  .set CALL_DONE, 7
  .set CALL_COMMAND_LINE, 13
  .set COMMAND_LINE_WORDS, 64

  .text
  .globl _start
  .type _start, @function
  .align 128
_start:
  bl .Lset_pointers
  ldap r11, _sp
  set sp, r11
  ldap r11, _start
  ldc r0, PS_VECTOR_BASE
  set ps[r0], r11

  // A new thread inherits dp, cp and kep from the last user of its hardware thread, so each is run to set them.
  // Before that each runs once and does nothing, because AXE loses what a thread writes early in its first run.
  getr r0, SYNCHRONISER
  ldap r11, .Lidle_thread
  bl .Lrun_threads
  ldap r11, .Lthread
  bl .Lrun_threads
  freer res[r0]

  ldw r0, cp[__xc_default_clock]
  setc res[r0], SETC_INUSE_ON
  setc res[r0], SETC_RUN_STARTR

  ldaw r0, dp[__xc_bss_start]
  ldaw r2, dp[__xc_bss_end]
.Lclear:
  eq r3, r0, r2
  bt r3, .Lconstruct
  stw r1, r0[0]
  add r0, r0, 4
  bu .Lclear

.Lconstruct:
  ldap r11, __xc_destructors
  mov r5, r11
  ldap r11, __xc_constructors
  mov r4, r11
.Lnext_constructor:
  eq r0, r4, r5
  bt r0, .Lmain
  ldw r0, r4[0]
  add r4, r4, 4
  bla r0
  bu .Lnext_constructor

  // Runs every free thread from r11 under the synchroniser in r0. Leaves r1 zero.
.Lnext_thread:
  init t[r1]:pc, r11
.Lrun_threads:
  getst r1, res[r0]
  bt r1, .Lnext_thread
  msync res[r0]
  mjoin res[r0]
  retsp 0

.Lthread:
  bl .Lset_pointers
.Lidle_thread:
  ssync

.Lset_pointers:
  ldap r11, _dp
  set dp, r11
  ldap r11, _cp
  set cp, r11
  ldap r11, _DoException
  set kep, r11
  retsp 0
  .size _start, . - _start

  // A simulator stops the program when a thread arrives here. A chip leaves the thread waiting.
  .globl _DoException
  .type _DoException, @function
  .align 128
_DoException:
  clre
  waiteu
  .size _DoException, . - _DoException

  // A simulator serves the call in place of running this. With no host attached, every call fails.
  .globl _DoSyscall
  .type _DoSyscall, @function
_DoSyscall:
  mkmsk r0, 32
  retsp 0
  .size _DoSyscall, . - _DoSyscall

  .type __xc_run_main, @function
__xc_run_main:
.Lmain:
  bl __xc_main
  mov r6, r0
  bl __xc_finalise
  ldap r11, __xc_destructors_end
  mov r4, r11
.Lnext_destructor:
  eq r0, r4, r5
  bt r0, .Lfinish
  sub r4, r4, 4
  ldw r0, r4[0]
  bla r0
  bu .Lnext_destructor

  // A result of zero ends only this tile. Any other ends the whole system.
.Lfinish:
  mov r1, r6
  ldc r0, CALL_EXIT
  bt r1, .Lexit
  ldc r0, CALL_DONE
.Lexit:
  bl _DoSyscall
  clre
  waiteu
  .size __xc_run_main, . - __xc_run_main

  // kcall enters 64 bytes after the exception vector.
  .align 64
  bu _DoException

  // The linker has start-up code call this in place of a main that takes parameters.
  .globl __xc_main_with_arguments
  .type __xc_main_with_arguments, @function
  .cc_top __xc_main_with_arguments.function
__xc_main_with_arguments:
  entsp COMMAND_LINE_WORDS + 1
  ldc r0, CALL_COMMAND_LINE
  ldaw r1, sp[1]
  ldc r2, 4 * COMMAND_LINE_WORDS
  bl _DoSyscall
  ashr r1, r0, 32
  bf r1, .Lhave_arguments
  ldc r0, 0
  stw r0, sp[1]
.Lhave_arguments:
  ldaw r1, sp[1]
  mov r2, r0
  bl main
  retsp COMMAND_LINE_WORDS + 1
  .size __xc_main_with_arguments, . - __xc_main_with_arguments
  .cc_bottom __xc_main_with_arguments.function
