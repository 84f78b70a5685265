// sim: --max-cycles 100000
// exit: fails
// stderr: empty-loop-line\.xc:6:
int main(void) {
  int x = 1;
  while (1);
  return x;
}
