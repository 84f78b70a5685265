// Part of xs1.h and timer.h: waits of at least a given length. Each takes a timer while it lasts; a tick is 10 ns.
#ifndef _XS1_DELAYS_H_
#define _XS1_DELAYS_H_

#ifdef __cplusplus
extern "C" {
#endif
void delay_ticks(unsigned _ticks);
void delay_ticks_longlong(long long _ticks);
void delay_microseconds(unsigned _delay);
void delay_milliseconds(unsigned _delay);
void delay_seconds(unsigned _delay);
#ifdef __cplusplus
}
#endif

#endif
