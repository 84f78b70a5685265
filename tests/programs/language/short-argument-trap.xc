// exit: fails
// stderr: shorter
// stderr: short-argument-trap\.xc:5
int last(int four[4]) { return four[3]; }
int forward(int any[]) { return last(any); }
int main(void) { int three[3] = {0}; return forward(three); }
