// exit: fails
// stderr: negative-length-trap\.xc:5: trap: .*subtracts a negative number
int f(static const int n);
int main(void) { return f(-8); }
int f(static const int n) { int a[2 - n]; a[0] = 0; return a[0]; }
