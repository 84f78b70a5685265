// exit: fails
// stderr: static-row-trap\.xc:5: trap: .*out of bounds
int grid[2][2], k = 2;
int *movable row = grid[0];
int main(void) { row[k] = 1; return 0; }
