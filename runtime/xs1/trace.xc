// Turns the simulator's VCD traces on and off.
#include "probe-calls.h"

void _traceStart(void) { probe_call(TRACE_START, 0, 0, 0); }
void _traceStop(void) { probe_call(TRACE_STOP, 0, 0, 0); }
