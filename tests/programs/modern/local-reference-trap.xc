// exit: fails
// stderr: local-reference-trap\.xc:5: trap: .*same object
int at[2] = {1, 1};
void set(int &a, int &b) { a = 1; b = 2; }
int main(void) { int v[2]; int &r = v[at[0]]; set(r, v[at[1]]); return 0; }
