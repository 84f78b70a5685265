// out: 4 2 3
// out: 1 1 1
// out: 3 2 1 1 ab
// out: 1 0 1 0
#include <stdio.h>
int grid[2][2] = {{1, 2}, {3, 4}}, words[4] = {1, 2, 3, 4};
int *unsafe inRow = grid[1] + 1;
char *unsafe second = &((char *)words)[4], *unsafe third = (char *)words + 8;
int no;

struct holder { int tag; int *movable p; };
[[noinline]] int soil(void) { volatile int junk[8]; for (int i = 0; i < 8; i++) junk[i] = -1; return junk[3]; }
[[noinline]] int startsNull(void) { struct holder h; return h.p == null; }
int isEmpty(int *movable &p) { return isnull(p); }
{int, int} steps(void) { return {2, 1}; }

int main(void) {
  unsafe { printf("%d %d %d\n", *inRow, *second, *third); }

  soil();
  int *movable none;
  long long &?wide = null;
  printf("%d %d %d\n", startsNull(), isEmpty(none), isnull(wide) ? 1 : (int)(wide + 2));

  int a[4] = {1, 2, 3, 4}, *p = a, n = 0;
  struct { int x; } rows[2] = {{2}, {3}};
  char text[3] = "ab";
  {p, n} += steps();
  _Bool set = p;
  const char *absent = no ? text : null, *zero = no ? "x" : 0, *present = no ? null : text;
  printf("%d %d %d %d %s\n", *p, rows->x, set, absent == zero, present);

  unsafe {
    unsafe chanend c = null, d = (unsafe chanend)0x102;
    printf("%d %d %d %d\n", c == null, c == d, d && c != d, c ? 1 : 0);
  }
  return 0;
}
