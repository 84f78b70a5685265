// checksum: 3886248438
static short keys[200];
static int sorted[120];

static void insertion(short v[], int n) {
  for (int i = 1; i < n; i++) {
    short key = v[i];
    int j = i - 1;
    while (j >= 0 && v[j] > key) {
      v[j + 1] = v[j];
      j--;
    }
    v[j + 1] = key;
  }
}

static void bubble(int v[], int n) {
  int swapped;
  do {
    swapped = 0;
    for (int i = 0; i + 1 < n; i++)
      if (v[i] > v[i + 1]) {
        int held = v[i];
        v[i] = v[i + 1];
        v[i + 1] = held;
        swapped = 1;
      }
    n--;
  } while (swapped);
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 0; i < 200; i++) {
    seed = seed * 1664525 + 1013904223;
    keys[i] = seed >> 16;
  }
  for (int i = 0; i < 120; i++)
    sorted[i] = keys[i] * 3;
  insertion(keys, 200);
  bubble(sorted, 120);
  for (int i = 0; i < 120; i++)
    sum = sum * 33 + keys[i] + sorted[i];
  return sum;
}
