// A select function's case whose guard fails leaves its resource to another case that names the same element.
// out: 7
#include <stdio.h>

select idle(chanend c, int wanted) {
  case wanted => c :> int x:
    printf("idle %d\n", x);
    break;
}

void serve(chanend c[2], int i, int j) {
  select {
    case c[i] :> int x:
      printf("%d\n", x);
      break;
    case idle(c[j], i != j);
  }
}

int main(void) {
  chan c[2];
  par {
    serve(c, 1, 1);
    c[1] <: 7;
  }
  return 0;
}
