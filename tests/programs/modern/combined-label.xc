// What does nothing may follow a task's select.
// out: served
#include <stdio.h>
interface ping { void f(void); };
[[combinable]] void serve(server interface ping i) {
  while (1) {
    select { case i.f(): printf("served\n"); return; }
#pragma xta label "turn"
  }
}
[[combinable]] void ask(client interface ping i) { timer t; i.f(); while (1) select { case t :> void: return; } }
int main(void) { interface ping i; [[combine]] par { serve(i); ask(i); } return 0; }
