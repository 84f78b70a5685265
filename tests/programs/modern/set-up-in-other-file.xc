// flags: parts/configured.xc
// exit: 9
// The task reads a channel before its select, so it must not be started before the par.
interface setting { int get(void); };
[[distributable]] void configured(server interface setting s, chanend source);
void user(client interface setting s, chanend c, int &x) { c <: 9; x = s.get(); }

int main(void) {
  interface setting s;
  chan c;
  int x;
  par { configured(s, c); user(s, c, x); }
  return x;
}
