// Restricted pointers to elements of one array each get a part of it.
// out: 1 2 3 4 5
// out: 4 5 3 1 2
// out: 5 3 4 1 2
#include <stdio.h>
void swap(int *a, int *b) { int held = *a; *a = *b; *b = held; }
void swapPairs(int *a, int *b) { swap(&a[0], &b[0]); swap(a + 1, b + 1); }
void rotate(int *a, int *b, int *c) { int held = *a; *a = *b; *b = *c; *c = held; }
void sort(int *v, int n) { for (int i = 0; i < n; i++) for (int j = i + 1; j < n; j++) if (v[j] < v[i]) swap(&v[j], &v[i]); }
void show(const int v[5]) { printf("%d %d %d %d %d\n", v[0], v[1], v[2], v[3], v[4]); }
int main(void) {
  int v[5] = {3, 5, 1, 4, 2};
  sort(v, 5);
  show(v);
  swapPairs(&v[0], &v[3]);
  show(v);
  rotate(&v[0], &v[1], &v[2]);
  show(v);
  return 0;
}
