// Reads and writes the registers of a tile's processor switch and of its node's system switch.
#include "requests.h"

unsigned get_local_tile_id(void) {
  unsigned end = __builtin_getr(XS1_RES_TYPE_CHANEND);
  __builtin_freer(end);
  return end >> 16;
}

static unsigned open_register(unsigned tileid, unsigned which, unsigned command, unsigned reg, int wants_reply) {
  unsigned end = open_request(tileid << 16 | which << 8 | XS1_RES_TYPE_CONFIG, command, wants_reply);
  __builtin_outt(end, reg >> 8);
  __builtin_outt(end, reg);
  return end;
}

static int read_register(unsigned tileid, unsigned which, unsigned reg, unsigned &data) {
  if ((tileid | reg) >> 16) return 0;
  unsigned end = open_register(tileid, which, XS1_CT_READC, reg, 1);
  int succeeded = acknowledged(end);
  if (succeeded) data = __builtin_in(end);
  close_reply(end);
  return succeeded;
}

static int write_register(unsigned tileid, unsigned which, unsigned reg, unsigned data, int wants_reply) {
  if ((tileid | reg) >> 16) return 0;
  unsigned end = open_register(tileid, which, XS1_CT_WRITEC, reg, wants_reply);
  __builtin_out(end, data);
  return finish_write(end, wants_reply);
}

int read_pswitch_reg(unsigned tileid, unsigned reg, unsigned &data) {
  return read_register(tileid, XS1_CT_PSCTRL, reg, data);
}
int read_sswitch_reg(unsigned tileid, unsigned reg, unsigned &data) {
  return read_register(tileid, XS1_CT_SSCTRL, reg, data);
}
int write_pswitch_reg(unsigned tileid, unsigned reg, unsigned data) {
  return write_register(tileid, XS1_CT_PSCTRL, reg, data, 1);
}
int write_sswitch_reg(unsigned tileid, unsigned reg, unsigned data) {
  return write_register(tileid, XS1_CT_SSCTRL, reg, data, 1);
}
int write_pswitch_reg_no_ack(unsigned tileid, unsigned reg, unsigned data) {
  return write_register(tileid, XS1_CT_PSCTRL, reg, data, 0);
}
int write_sswitch_reg_no_ack(unsigned tileid, unsigned reg, unsigned data) {
  return write_register(tileid, XS1_CT_SSCTRL, reg, data, 0);
}

int read_tile_config_reg(tileref t, unsigned reg, unsigned &data) {
  return read_pswitch_reg(get_tile_id(t), reg, data);
}
int read_node_config_reg(tileref t, unsigned reg, unsigned &data) {
  return read_sswitch_reg(get_tile_id(t), reg, data);
}
int write_tile_config_reg(tileref t, unsigned reg, unsigned data) {
  return write_pswitch_reg(get_tile_id(t), reg, data);
}
int write_node_config_reg(tileref t, unsigned reg, unsigned data) {
  return write_sswitch_reg(get_tile_id(t), reg, data);
}
int write_tile_config_reg_no_ack(tileref t, unsigned reg, unsigned data) {
  return write_pswitch_reg_no_ack(get_tile_id(t), reg, data);
}
int write_node_config_reg_no_ack(tileref t, unsigned reg, unsigned data) {
  return write_sswitch_reg_no_ack(get_tile_id(t), reg, data);
}
