// exit: fails
// stderr: row-length-trap\.xc:5: trap: .*bounds of its parameter
int v[2][4], m = 3;
int first(int v[2][m], int m) { return v[1][0]; }
int main(void) { return first(v, m); }
