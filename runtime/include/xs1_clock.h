// The rate at which timers count. `platform.h` gives the target's own, if it is included first.
#ifndef _XS1_CLOCK_H_
#define _XS1_CLOCK_H_

#ifdef PLATFORM_REFERENCE_HZ
#define XS1_TIMER_HZ PLATFORM_REFERENCE_HZ
#define XS1_TIMER_KHZ PLATFORM_REFERENCE_KHZ
#define XS1_TIMER_MHZ PLATFORM_REFERENCE_MHZ
#else
#define XS1_TIMER_HZ 100000000
#define XS1_TIMER_KHZ 100000
#define XS1_TIMER_MHZ 100
#endif

#endif
