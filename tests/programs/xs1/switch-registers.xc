// flags: -target=SLICEKIT-L2
// out: node 1, from tile 0
// out: 1 cafe
// out: 0 0
#include <platform.h>
#include <stdio.h>

int main(void) {
  unsigned value;
  read_node_config_reg(tile[1], XS1_SSWITCH_NODE_ID_NUM, value);
  printf("node %d, from tile %d\n", value, get_local_tile_id());
  int written = write_pswitch_reg(get_tile_id(tile[1]), XS1_PSWITCH_DBG_SCRATCH_0_NUM, 0xcafe);
  read_tile_config_reg(tile[1], XS1_PSWITCH_DBG_SCRATCH_0_NUM, value);
  printf("%d %x\n", written, value);
  int found = read_sswitch_reg(0, 0x7777, value);
  printf("%d %d\n", found, write_sswitch_reg(0x10000, 5, 0));
  return 0;
}
