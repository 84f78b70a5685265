// out: 5 0 1
#include <stdio.h>

void leaveUnread(void) {
  streaming chan s;
  par { { s <: 1; s <: 2; } s :> int _; }
}

int main(void) {
  chan c;
  for (int i = 0; i < 20; i++) leaveUnread();
  par {
    { slave { int v; c :> v; c <: v + 3; } c <: 0; c <: 0; c <: 0; }
    {
      master { c <: 2; select { case c :> int v: printf("%d", v); break; } }
      for (int k = 0; k < 2; k++) select { case (int i = 0; i < 2; i++) i == k => c :> int _: printf(" %d", i); break; }
      c :> int;
      printf("\n");
    }
  }
  return 0;
}
