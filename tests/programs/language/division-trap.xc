// exit: fails
// stderr: divi
// stderr: division-trap\.xc:5
int zero;
int main(void) { return 7 / zero; }
