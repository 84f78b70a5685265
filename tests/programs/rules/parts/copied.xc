int spread(static const int n) {
  int v[n];
  par (int i = 0; i < n; i++) v[i] = i;
  return v[0];
}
int other(void) { return spread(2); }
