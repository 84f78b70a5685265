// The memory that the linker leaves for the heap.
  .section .dp.data, "awd", @progbits
  .align 4
  .cc_top heapRegion.data, heapStart
heapStart:
  .word __xc_heap_start
heapEnd:
  .word __xc_heap_end
  .cc_bottom heapRegion.data

  .text
  .globl __xc_heap_region
  .type __xc_heap_region, @function
  .align 2
  .cc_top __xc_heap_region.function, __xc_heap_region
__xc_heap_region:
  ldw r1, dp[heapStart]
  ldw r2, dp[heapEnd]
  sub r2, r2, r1
  stw r2, r0[0]
  mov r0, r1
  retsp 0
  .cc_bottom __xc_heap_region.function
  .globl __xc_heap_region.nstackwords
  .set __xc_heap_region.nstackwords, 0
