// The XS1 processor: its constants in every language, and its ports, clocks and channels in XC.
#ifndef _XS1_H_
#define _XS1_H_

#include <xs1_user.h>
#include <xs1_kernel.h>
#include <xs1_clock.h>
#include <xs1_registers.h>

#ifndef __ASSEMBLER__
#include <timer.h>
#include <xs1/tiles.h>
#endif

// Whether the first time is later than the second, as a timer or a port's 16-bit counter wraps round.
#define timeafter(a, b) ((int)((b) - (a)) < 0)
#define porttimeafter(a, b) ((short)((b) - (a)) < 0)

#ifdef __XC__
#include <xs1/ports.h>
#include <xs1/clocks.h>
#include <xs1/channels.h>
#include <xs1/arithmetic.h>

// The conditions that may follow `when`.
void timerafter(unsigned _time);
void pinseq(unsigned _value);
void pinsneq(unsigned _value);
void pinseq_at(unsigned _value, unsigned _time);
void pinsneq_at(unsigned _value, unsigned _time);
#endif

#endif
