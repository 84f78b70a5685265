// exit: fails
// stderr: out of bounds
// stderr: extern-bound-trap\.xc:6
// flags: parts/table.xc
extern int table[];
int main(void) { return table[table[4]]; }
