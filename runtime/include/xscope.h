// xSCOPE probes. Under `xsim --vcd-tracing` or `--xscope`, each becomes a signal of the trace. Elsewhere they do
// nothing.
#ifndef _XSCOPE_H_
#define _XSCOPE_H_

#include <xscope_probes.h>

#ifndef __ASSEMBLER__
typedef enum { XSCOPE_IO_NONE, XSCOPE_IO_BASIC, XSCOPE_IO_TIMED } xscope_IORedirectionMode;
typedef enum { XSCOPE_NONE, XSCOPE_UINT, XSCOPE_INT, XSCOPE_FLOAT } xscope_UserDataType;
typedef enum {
  XSCOPE_STARTSTOP = 1, XSCOPE_CONTINUOUS, XSCOPE_DISCRETE, XSCOPE_STATEMACHINE, XSCOPE_HISTOGRAM
} xscope_EventType;

#ifdef __cplusplus
extern "C" {
#endif

// A program may define this, to register its probes. It is called before a tile's first value is sent.
void xscope_user_init(void);
// For each probe: its event type, name, data type and units.
void xscope_register(int _count, ...);
void xscope_config_io(unsigned _mode);
void xscope_enable(void);
void xscope_disable(void);
void xscope_ping(void);

void xscope_char(unsigned char _id, unsigned char _data);
void xscope_short(unsigned char _id, unsigned short _data);
void xscope_int(unsigned char _id, unsigned _data);
void xscope_longlong(unsigned char _id, unsigned long long _data);
void xscope_float(unsigned char _id, float _data);
void xscope_double(unsigned char _id, double _data);
void xscope_bytes(unsigned char _id, unsigned _size, const unsigned char _data[]);
void xscope_start(unsigned char _id);
void xscope_stop(unsigned char _id);
void xscope_start_int(unsigned char _id, unsigned _data);
void xscope_stop_int(unsigned char _id, unsigned _data);
void xscope_probe(unsigned char _id);

#ifdef __cplusplus
}
#endif

#ifdef __XC__
// The simulator has no host that sends data, so the channel stays silent.
inline void xscope_connect_data_from_host(chanend _c) {}
#pragma select handler
void xscope_data_from_host(chanend _c, char _buffer[256], int &_count);
#endif

#define xscope_probe_data xscope_int
#define xscope_probe_data_pred xscope_int
#define xscope_probe_cpu xscope_probe
#define xscope_probe_cpu_data xscope_int
#define xscope_core_char xscope_char
#define xscope_core_short xscope_short
#define xscope_core_int xscope_int
#define xscope_core_longlong xscope_longlong
#define xscope_core_float xscope_float
#define xscope_core_double xscope_double
#define xscope_core_bytes xscope_bytes
#define xscope_core_start xscope_start
#define xscope_core_stop xscope_stop
#define xscope_core_start_int xscope_start_int
#define xscope_core_stop_int xscope_stop_int
#endif

#endif
