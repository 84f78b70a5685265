// Sweeps a light along the four LEDs of an XK-1, for ten seconds.
//
//   xcc main.xc -target=XK-1 -O2
//   xsim a.xe --waveform blink.svg
#include <platform.h>

#define STEP_TICKS (XS1_TIMER_HZ / 4)
#define STEPS 40

out port leds = PORT_LED;

int main(void) {
  static const unsigned char pattern[] = {0x1, 0x2, 0x4, 0x8, 0x4, 0x2};
  timer t;
  unsigned due;
  t :> due;
  for (int step = 0; step < STEPS; step++) {
    leds <: pattern[step % sizeof pattern];
    // Counting from the last deadline, not from now, keeps errors from adding up.
    due += STEP_TICKS;
    t when timerafter(due) :> void;
  }
  return 0;
}
