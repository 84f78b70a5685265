// Linked only into a program that has no .xscope file, from which the driver would make this function.
void __xc_xscope_configure(void) {}
