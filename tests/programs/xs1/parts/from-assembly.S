#include <platform.h>
#include <xclib.h>

  .text
  .globl from_assembly
  .align 2
from_assembly:
  ldc r0, PORT_UART_RX >> 8
  shl r0, r0, XS1_RES_ID_RESNUM_SHIFT
  retsp 0
