// out: 16
#include <print.h>
#include <timer.h>

[[combinable]] void sleeper(int &slept) {
  timer t;
  while (1) select {
    case t :> unsigned before:
      unsigned after;
      delay_microseconds(20);
      t :> after;
      slept = after - before >= 2000 && after - before < 3000;
      return;
  }
}

int main(void) {
  int slept[16], count = 0;
  par (int i = 0; i < 16; i += 2) {
    [[combine]] par { sleeper(slept[i]); sleeper(slept[i + 1]); }
  }
  for (int i = 0; i < 16; i++) count += slept[i];
  printintln(count);
  return 0;
}
