// out: 3
#include <print.h>
#pragma unsafe arrays
int beyond(int rows[2][2], int i) { return rows[0][i]; }
int main(void) { int rows[2][2] = {{1, 2}, {3, 4}}; printintln(beyond(rows, 2)); return 0; }
