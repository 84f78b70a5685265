// exit: fails
// stderr: row-trap\.xc:4: trap: .*out of bounds
int cube[2][2][2], k = 2;
int main(void) { int (*rows)[2] = cube[0]; rows[k][0] = 1; return 0; }
