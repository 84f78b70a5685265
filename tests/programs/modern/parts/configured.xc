interface setting { int get(void); };
[[distributable]] void configured(server interface setting s, chanend source) {
  int value;
  source :> value;
  while (1) select { case s.get() -> int x: x = value; return; }
}
