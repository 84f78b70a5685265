#include <platform.h>
#include <xclib.h>
#include <xscope.h>

unsigned led_port(void) { return PORT_LED; }

unsigned from_c(void) {
  unsigned id = 9;
  delay_ticks(10);
  xscope_int(0, 1);
  read_sswitch_reg(get_local_tile_id(), XS1_SSWITCH_NODE_ID_NUM, &id);
  return bitrev(1) + clz(getps(XS1_PS_RAM_BASE)) + byterev(0x2000000) + get_logical_core_id() + id;
}
