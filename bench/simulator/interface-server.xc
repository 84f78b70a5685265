// A server answers the interface calls of three clients.
#include <print.h>

#define CALLS (TURNS * 300)
#define CLIENTS 3

interface ledger {
  unsigned add(unsigned x);
  void finish(void);
};

static void ask(client interface ledger books, unsigned x) {
  for (unsigned i = 0; i < CALLS; i++) x = books.add(x + i);
  books.finish();
}

static void serve(server interface ledger books[CLIENTS]) {
  unsigned sum = 0;
  for (int open = CLIENTS; open;) {
    select {
      case books[int i].add(unsigned x) -> unsigned result:
        sum += x;
        result = x * 3 + 1;
        break;
      case books[int i].finish():
        open--;
        break;
    }
  }
  printuintln(sum);
}

int main(void) {
  interface ledger books[CLIENTS];
  par {
    serve(books);
    par (int i = 0; i < CLIENTS; i++) ask(books[i], i);
  }
  return 0;
}
