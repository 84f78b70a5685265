// out: -3 0 5 7 9 at 3
// out: 12345678 0.333
// out: registered second
// out: registered first
// flags: parts/callbacks.c
// needs: machine
extern void fromC(void);

int main(void) {
  fromC();
  return 0;
}
