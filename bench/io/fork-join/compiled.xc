// A turn starts three threads, runs a fourth branch itself, and waits for them all.
void count(unsigned &n);

void fork(unsigned &a, unsigned &b, unsigned &c, unsigned &d, unsigned turns) {
  for (unsigned i = 0; i < turns; i++)
    par {
      count(a);
      count(b);
      count(c);
      count(d);
    }
}
