// flags: -target=SLICEKIT-L2
// out: hello 0 6 13
#include <platform.h>
#include <stdio.h>
interface store {
  void say(const char text[]);
  int take(int v[n], unsigned n);
  void add(int *p);
};

int takeAll(int v[], int n) {
  int sum = 0;
  while (n--) { sum += v[n]; v[n] = 0; }
  return sum;
}
void serve(server interface store s) {
  for (int i = 0; i < 3; i++) select {
    case s.say(const char text[]): printf("%s ", text); fflush(stdout); break;
    case s.take(int v[n], unsigned n) -> int sum: sum = takeAll(v, n); break;
    case s.add(int *p): p[0] += p[-1]; break;
  }
}
void use(client interface store s) {
  int v[3] = {1, 2, 3}, w[2] = {6, 7};
  s.say("hello");
  int sum = s.take(v, 3);
  s.add(w + 1);
  printf("%d %d %d\n", v[2], sum, w[1]);
}

int main(void) {
  interface store s;
  par { on tile[1]: serve(s); on tile[0]: use(s); }
  return 0;
}
