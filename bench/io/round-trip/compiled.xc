// A turn is one word sent over a channel and another sent back.
unsigned ask(chanend c, unsigned turns) {
  unsigned x = 0;
  for (unsigned i = 0; i < turns; i++) {
    c <: x;
    c :> x;
  }
  return x;
}

void answer(chanend c, unsigned turns) {
  for (unsigned i = 0; i < turns; i++) {
    unsigned x;
    c :> x;
    c <: x + 3;
  }
}
