// Reads and writes the peripherals of the XS1-U and XS1-A parts. A request gives an address and a
// number of bytes; a word goes as four bytes, most significant first.
#include "requests.h"

#define PERIPHERAL_WRITE 0x24
#define PERIPHERAL_READ 0x25

static unsigned open_peripheral(tileref t, unsigned peripheral, unsigned command, unsigned address, unsigned bytes,
                                int wants_reply) {
  unsigned end = open_request(get_tile_id(t) << 16 | peripheral << 8 | XS1_RES_TYPE_CHANEND, command, wants_reply);
  __builtin_outt(end, address);
  __builtin_outt(end, bytes);
  return end;
}

int read_periph_8(tileref t, unsigned peripheral, unsigned address, unsigned size, unsigned char data[]) {
  if ((peripheral | address | size) >> 8) return 0;
  unsigned end = open_peripheral(t, peripheral, PERIPHERAL_READ, address, size, 1);
  int succeeded = acknowledged(end);
  for (unsigned i = 0; succeeded && i < size; i++) data[i] = __builtin_int(end);
  close_reply(end);
  return succeeded;
}

int read_periph_32(tileref t, unsigned peripheral, unsigned address, unsigned size, unsigned data[]) {
  if ((peripheral | address) >> 8 || size >> 6) return 0;
  unsigned end = open_peripheral(t, peripheral, PERIPHERAL_READ, address, size * 4, 1);
  int succeeded = acknowledged(end);
  for (unsigned i = 0; succeeded && i < size; i++) data[i] = __builtin_in(end);
  close_reply(end);
  return succeeded;
}

static int write_bytes(tileref t, unsigned peripheral, unsigned address, unsigned size, const unsigned char data[],
                       int wants_reply) {
  if ((peripheral | address | size) >> 8) return 0;
  unsigned end = open_peripheral(t, peripheral, PERIPHERAL_WRITE, address, size, wants_reply);
  for (unsigned i = 0; i < size; i++) __builtin_outt(end, data[i]);
  return finish_write(end, wants_reply);
}

static int write_words(tileref t, unsigned peripheral, unsigned address, unsigned size, const unsigned data[],
                       int wants_reply) {
  if ((peripheral | address) >> 8 || size >> 6) return 0;
  unsigned end = open_peripheral(t, peripheral, PERIPHERAL_WRITE, address, size * 4, wants_reply);
  for (unsigned i = 0; i < size; i++) __builtin_out(end, data[i]);
  return finish_write(end, wants_reply);
}

int write_periph_8(tileref t, unsigned peripheral, unsigned address, unsigned size, const unsigned char data[]) {
  return write_bytes(t, peripheral, address, size, data, 1);
}

int write_periph_8_no_ack(tileref t, unsigned peripheral, unsigned address, unsigned size, const unsigned char data[]) {
  return write_bytes(t, peripheral, address, size, data, 0);
}

int write_periph_32(tileref t, unsigned peripheral, unsigned address, unsigned size, const unsigned data[]) {
  return write_words(t, peripheral, address, size, data, 1);
}

int write_periph_32_no_ack(tileref t, unsigned peripheral, unsigned address, unsigned size, const unsigned data[]) {
  return write_words(t, peripheral, address, size, data, 0);
}
