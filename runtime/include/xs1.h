// The XS1 processor: its constants in every language, and its ports, clocks and channels in XC.
#ifndef _XS1_H_
#define _XS1_H_

#include <xs1_user.h>
#include <xs1_kernel.h>
#include <xs1_clock.h>
#include <xs1_registers.h>

#ifndef __ASSEMBLER__
#include <xs1/delays.h>
#include <xs1/tiles.h>
#endif

#ifdef __XC__
#include <xs1/ports.h>
#include <xs1/clocks.h>
#include <xs1/channels.h>
#include <xs1/arithmetic.h>

// Whether time A comes after time B, on a timer and on a port's 16-bit counter.
#define timeafter(A, B) ((int)((B) - (A)) < 0)
#define porttimeafter(A, B) ((short)((B) - (A)) < 0)

// The conditions that may follow `when`.
void timerafter(unsigned _time);
void pinseq(unsigned _value);
void pinsneq(unsigned _value);
void pinseq_at(unsigned _value, unsigned _time);
void pinsneq_at(unsigned _value, unsigned _time);
#endif

#endif
