// A thread of a par traps: the report has the line of the check.
// exit: fails
// stderr: array index out of bounds
// stderr: trap-in-thread.xc:9
int table[4];
void take(chanend c) {
  int i;
  c :> i;
  table[i] = 1;
}

int main(void) {
  chan c, d;
  par {
    d <: 4;
    take(c);
    { int i; d :> i; c <: i; }
  }
  return 0;
}
