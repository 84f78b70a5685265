// exit: fails
// stderr: wide-index-trap\.xc:5: trap: .*out of bounds
int a[2];
long long i = 1LL << 32;
int main(void) { return a[i]; }
