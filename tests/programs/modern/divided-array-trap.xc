// exit: fails
// stderr: divided-array-trap\.xc:5: trap: .*out of bounds
void copy(int *to, const int *from, int n);
int main(void) { int v[4] = {0}; copy(&v[2], &v[0], 2); copy(&v[1], &v[0], 2); return 0; }
void copy(int *to, const int *from, int n) { for (int i = 0; i < n; i++) to[i] = from[i]; }
