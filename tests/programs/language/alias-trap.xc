// exit: fails
// stderr: same object
// stderr: alias-trap\.xc:6
int at[2] = {1, 1};
void swap(int &a, int &b) { int held = a; a = b; b = held; }
int main(void) { int v[2] = {0}; swap(v[at[0] - 1], v[at[1]]); swap(v[at[0]], v[at[1]]); return v[0]; }
