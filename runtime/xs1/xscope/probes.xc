// xscope.h. A system call stops a real tile for a long time, so each tile asks once whether anyone listens, and
// if not, never makes another.
#include <xs1.h>
#include <xscope.h>
#include "../probe-calls.h"

enum Listener { UNKNOWN, ABSENT, PRESENT };

static volatile enum Listener listener;
static volatile int introduced;
static volatile int disabled;

void __xc_xscope_configure(void);

static int listening(void) {
  if (listener == UNKNOWN) listener = probe_call(IS_SCOPE_LISTENING, 0, 0, 0) == PROBE_HEARD ? PRESENT : ABSENT;
  return listener == PRESENT;
}

static void send(enum ProbeCall call, unsigned char id, unsigned low, unsigned high) {
  if (disabled || !listening()) return;
  if (!introduced) {
    __xc_xscope_configure();
    xscope_user_init();
    introduced = 1;
  }
  probe_call(call, id, low, high);
}

void xscope_register(int count, ...) {
  __builtin_va_list arguments;
  if (!listening()) return;
  __builtin_va_start(arguments, count);
  for (int id = 0; id < count; id++) {
    unsigned event = __builtin_va_arg(arguments, unsigned);
    unsigned name = __builtin_va_arg(arguments, unsigned);
    unsigned type = __builtin_va_arg(arguments, unsigned);
    __builtin_va_arg(arguments, unsigned);
    probe_call(REGISTER_PROBE, id, name, event | type << 8);
  }
  __builtin_va_end(arguments);
}

// Output goes to the host through system calls in every mode.
void xscope_config_io(unsigned mode) {}
void xscope_ping(void) {}
void xscope_enable(void) { disabled = 0; }
void xscope_disable(void) { disabled = 1; }

void xscope_char(unsigned char id, unsigned char data) { xscope_int(id, data); }
void xscope_short(unsigned char id, unsigned short data) { xscope_int(id, data); }
void xscope_int(unsigned char id, unsigned data) { send(SEND_INTEGER, id, data, 0); }
void xscope_longlong(unsigned char id, unsigned long long data) { send(SEND_LONG_INTEGER, id, data, data >> 32); }
void xscope_float(unsigned char id, float data) { send(SEND_FLOAT, id, (data, unsigned), 0); }
void xscope_double(unsigned char id, double data) {
  send(SEND_DOUBLE, id, (data, unsigned[])[0], (data, unsigned[])[1]);
}
void xscope_start(unsigned char id) { send(SEND_START, id, 0, 0); }
void xscope_stop(unsigned char id) { send(SEND_STOP, id, 0, 0); }
void xscope_start_int(unsigned char id, unsigned data) { xscope_start(id); xscope_int(id, data); }
void xscope_stop_int(unsigned char id, unsigned data) { xscope_stop(id); xscope_int(id, data); }

void xscope_bytes(unsigned char id, unsigned size, const unsigned char data[]) {
  for (unsigned i = 0; i < size; i++) xscope_int(id, data[i]);
}

void xscope_probe(unsigned char id) { xscope_start(id); xscope_stop(id); }

void xscope_data_from_host(chanend c, char buffer[256], int &count) {
  for (count = 0; !testct(c); count++) buffer[count] = inuchar(c);
  chkct(c, XS1_CT_END);
}
