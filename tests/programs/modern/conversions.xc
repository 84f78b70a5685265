// Static addresses, anonymous members, and what stands for a reference or an array.
// out: 3 1 cd 5 1
// out: 3 4
// out: 18 97 8
// out: 18 1 121
// out: 7 8 0
#include <stdio.h>

struct point { int x; union { short half; char bytes[2]; }; };
struct { out port ?led; timer t; int n; } bus = {null, 5};
const char *names[] = {"ab", "cd"};
int table[4] = {1, 2, 3, 4};
int *unsafe third = table + 2;
int *unsafe fourth = &table[1] + 2;

struct point make(int x) { struct point p = {x, {0x102}}; return p; }
int sum(const int v[], int n) { int s = 0; for (int i = 0; i < n; i++) s += v[i]; return s; }
int read(const int &r) { return r; }
int throughPointer(int *p) { int (&r)[2] = p; int first = r[0]; p++; return sum(p, 2) + first; }
int size(int a[n], unsigned n) { return sizeof a; }
void sized(static const int n) {
  int a[n % 3 + 1] = {7}, b[n] = {0};
  printf("%d %d %d\n", a[0], sizeof a, b[n - 1]);
}

int main(void) {
  int local[3] = {5, 6, 7}, yes = 1;
  char c = 'a', d = 'b';
  printf("%d %d %s %d %d\n", make(3).x, make(3).bytes[1], names[1], bus.n, isnull(bus.led));
  unsafe { printf("%d %d\n", *third, *fourth); }
  int total = throughPointer(local);
  printf("%d %d %d\n", total, read(c), size(local, 2));
  printf("%d %d %d\n", sum(yes ? local : table, 3), sizeof(yes ? c : d), "xyz"[1]);
  sized(4);
  return 0;
}
