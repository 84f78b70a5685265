// out: 66 21 8
// out: 66 38 16
// out: 276 12 20
// out: 10 14 18 22
// out: 132 132
// flags: -target=XC-1A
#include <platform.h>
#include <stdio.h>
#include <string.h>
int sum(const int row[], unsigned n) { int s = 0; for (int j = 0; j < n; j++) s += row[j]; return s; }
int total(const int v[n][m], unsigned n, unsigned m) { int s = 0; for (int i = 0; i < n; i++) s += sum(v[i], m); return s; }
int fixedRows(const int v[][4]) { return v[2][0]; }
int secondRow(int v[][m], unsigned m) { int *p = v[1]; return p[m - 1] + v[1][m - 1] + v[1][3]; }
void passOn(int v[3][m], unsigned m) { printf("%d %d %d\n", total(v, 3, m), sum(v[2], m), (int)sizeof(v[0])); }
int eighth(int v[n][m], unsigned n, unsigned m) { return fixedRows(v); }
void deep(short c[a][b][4], unsigned a, unsigned b) {
  int s = 0, x, y;
  for (int i = 0; i < a; i++) for (int j = 0; j < b; j++) for (int k = 0; k < 4; k++) s += c[i][j][k];
  par { x = c[1][0][0]; y = c[a - 1][b - 1][0]; }
  printf("%d %d %d\n", s, x, y);
}
void add(int to[m], const int from[m], unsigned m) { for (int j = 0; j < m; j++) to[j] += from[j]; }
void addRows(int v[n][m], unsigned n, unsigned m) { add(v[0], v[2], m); for (int j = 0; j < m; j++) v[0][j] += 2 + 2 * j; }

interface matrix { int doubled(int v[n][m], unsigned n, unsigned m); };
void serve(server interface matrix i) {
  select {
  case i.doubled(int v[n][m], unsigned n, unsigned m) -> int s:
    int row[4];
    s = 0;
    for (int r = 0; r < n; r++) {
      for (int j = 0; j < m; j++) v[r][j] *= 2;
      memcpy(row, v[r], sizeof(row));
      s += sum(row, 4);
    }
    break;
  }
}

void use(client interface matrix i) {
  int v[3][4], w[3][4];
  short c[2][3][4];
  for (int k = 0; k < 12; k++) v[k / 4][k % 4] = w[k / 4][k % 4] = k;
  for (int k = 0; k < 24; k++) c[k / 12][k / 4 % 3][k % 4] = k;
  printf("%d %d %d\n", total(v, 3, 4), secondRow(v, 4), eighth(v, 3, 4));
  passOn(v, 4);
  deep(c, 2, 3);
  addRows(w, 3, 4);
  printf("%d %d %d %d\n", w[0][0], w[0][1], w[0][2], w[0][3]);
  int s = i.doubled(v, 3, 4);
  printf("%d %d\n", s, total(v, 3, 4));
}

int main(void) {
  interface matrix i;
  par { on tile[0]: use(i); on tile[1]: serve(i); }
  return 0;
}
