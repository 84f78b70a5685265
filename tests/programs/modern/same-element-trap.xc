// exit: fails
// stderr: same-element-trap\.xc:5: trap: .*same object
int at[2] = {1, 1};
void set(int *a, int *b) { *a = 1; *b = 2; }
int main(void) { int v[2]; set(&v[at[0]], &v[at[1]]); return 0; }
