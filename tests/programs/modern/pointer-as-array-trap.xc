// out: 5
// exit: fails
// stderr: bounds
#include <print.h>
int at(int v[], int i) { return v[i]; }

int main(void) {
  int v[3] = {1, 2, 5};
  int *p = v + 1;
  printintln(at(p, 1));
  return at(p, 2) * 0;
}
