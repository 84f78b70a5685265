// The analogue inputs of the XS1-SU. Each has a register that holds the channel end to which its
// samples go, with an enable flag in the lowest bit.
#include <xs1.h>

#define ADC_PERIPHERAL 2

// The target's XN file must give its peripheral node this name.
extern tileref xs1_su_periph;

static void set_input(unsigned number, unsigned end, int enabled) {
  unsigned control[1];
  control[0] = (end & ~XS1_RES_ID_TYPE_MASK) | enabled;
  write_periph_32(xs1_su_periph, ADC_PERIPHERAL, number * 4, 1, control);
}

void enable_xs1_su_adc_input(unsigned number, chanend c) { set_input(number, __builtin_word(c), 1); }
void disable_xs1_su_adc_input(unsigned number, chanend c) { set_input(number, __builtin_word(c), 0); }
void enable_xs1_su_adc_input_streaming(unsigned number, streaming chanend c) {
  set_input(number, __builtin_word(c), 1);
}
void disable_xs1_su_adc_input_streaming(unsigned number, streaming chanend c) {
  set_input(number, __builtin_word(c), 0);
}
