// flags: parts/table.xc
// out: 0 6 1 4
// exit: fails
// stderr: null
// stderr: nullables\.xc:12
#include <stdio.h>
extern int table[];
int sum(int ?values[], int n) {
  return isnull(values) ? 0 : values[0] + values[n - 1];
}
int forward(int ?values[], int n) { return sum(values, n); }
void bump(int &?x) { x++; }

int main(void) {
  int a = 0, b = 3, which = table[0];
  bump(which == 1 ? a : b);
  bump(which == 1 ? b : null);
  printf("%d %d %d %d\n", forward(null, 2), forward(table, 5), a, b);
  bump(which == 1 ? null : a);
  return 0;
}
