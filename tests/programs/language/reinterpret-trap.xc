// exit: fails
// stderr: too small
// stderr: reinterpret-trap\.xc:4
int word(char bytes[]) { return (bytes, int); }
int main(void) { char three[3] = {0}; return word(three); }
