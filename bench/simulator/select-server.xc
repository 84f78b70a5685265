// A server selects among three clients, and answers each request.
#include <print.h>

#define REQUESTS (TURNS * 300)
#define CLIENTS 3

static void ask(chanend c, unsigned x) {
  for (unsigned i = 0; i < REQUESTS; i++) {
    c <: x + i;
    c :> x;
  }
}

static void serve(chanend c[CLIENTS]) {
  unsigned sum = 0;
  for (unsigned n = 0; n < CLIENTS * REQUESTS; n++) {
    select {
      case (int i = 0; i < CLIENTS; i++) c[i] :> unsigned x:
        sum += x;
        c[i] <: x * 3 + 1;
        break;
    }
  }
  printuintln(sum);
}

int main(void) {
  chan c[CLIENTS];
  par {
    serve(c);
    par (int i = 0; i < CLIENTS; i++) ask(c[i], i);
  }
  return 0;
}
