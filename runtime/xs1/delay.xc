// The waits of timer.h. A timer compares only 31 bits, so a long wait is made of steps.
#include <xs1.h>

#define LONGEST_STEP 0x40000000

unsafe unsigned __xc_task_timer(void);

static inline void wait(timer t, long long ticks) {
  unsigned time;
  t :> time;
  while (ticks > 0) {
    unsigned step = ticks > LONGEST_STEP ? LONGEST_STEP : ticks;
    time += step;
    t when timerafter(time) :> void;
    ticks -= step;
  }
}

void delay_ticks_longlong(long long ticks) {
  timer t;
  wait(t, ticks);
}

// What the compiler calls in a combined task.
unsafe void __xc_task_delay(long long count, unsigned ticksEach) { wait((timer)__xc_task_timer(), count * ticksEach); }

void delay_ticks(unsigned ticks) { delay_ticks_longlong(ticks); }
void delay_microseconds(unsigned delay) { delay_ticks_longlong((unsigned long long)delay * XS1_TIMER_MHZ); }
void delay_milliseconds(unsigned delay) { delay_ticks_longlong((unsigned long long)delay * XS1_TIMER_KHZ); }
void delay_seconds(unsigned delay) { delay_ticks_longlong((unsigned long long)delay * XS1_TIMER_HZ); }
