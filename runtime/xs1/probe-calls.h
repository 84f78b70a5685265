// How the library speaks to the simulator's probes: through the system call that asks "is this a simulation?",
// with a mark in its first argument. Any other host answers that question as usual. See src/probe/calls.ts.

enum ProbeCall {
  TRACE_START = 1, TRACE_STOP, IS_SCOPE_LISTENING, REGISTER_PROBE,
  SEND_INTEGER, SEND_LONG_INTEGER, SEND_FLOAT, SEND_DOUBLE, SEND_START, SEND_STOP
};

#define CALL_IS_SIMULATION 99
#define PROBE_MARK 0x7863
#define PROBE_HEARD 2

int _DoSyscall(unsigned number, unsigned a, unsigned b, unsigned c);

static inline int probe_call(enum ProbeCall call, unsigned char probe, unsigned a, unsigned b) {
  return _DoSyscall(CALL_IS_SIMULATION, PROBE_MARK << 16 | call << 8 | probe, a, b);
}
