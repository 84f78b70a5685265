interface bell { void ring(void); };

int main(void) {
  interface bell b;
  b.ring(); // error: outside a par
  return 0;
}
