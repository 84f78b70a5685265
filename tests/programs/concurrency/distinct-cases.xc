// Cases that are chosen at run time may lie anywhere in memory, and be ports of any width.
// out: apart
// exit: fails
// stderr: distinct-cases\.xc:11: trap: two cases
#include <stdio.h>
#include <xs1.h>
struct padded { in port p; int room[31]; } s[6] = {{XS1_PORT_1A}, {XS1_PORT_1P}, {XS1_PORT_4A}, {XS1_PORT_8D}, {XS1_PORT_16A}, {XS1_PORT_32A}};
void wait(struct padded s[], int i, int j) {
  select {
  case s[i].p :> void: break;
  case s[j].p :> void: break;
  }
}
int main(void) {
  for (int i = 0; i < 6; i++) for (int j = 0; j < i; j++) wait(s, i, j);
  printf("apart\n");
  wait(s, 3, 3);
  return 0;
}
