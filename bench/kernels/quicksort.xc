// checksum: 176579859
#define COUNT 700
static int values[COUNT];

static void quick(int v[], int low, int high) {
  int i = low, j = high, pivot;
  if (low >= high)
    return;
  pivot = v[(low + high) / 2];
  while (i <= j) {
    while (v[i] < pivot) i++;
    while (v[j] > pivot) j--;
    if (i <= j) {
      int held = v[i];
      v[i] = v[j];
      v[j] = held;
      i++;
      j--;
    }
  }
  quick(v, low, j);
  quick(v, i, high);
}

static int find(const int v[], int n, int key) {
  int low = 0, high = n - 1;
  while (low <= high) {
    int middle = (low + high) / 2;
    if (v[middle] == key) return middle;
    if (v[middle] < key) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 0; i < COUNT; i++) {
    seed = seed * 1664525 + 1013904223;
    values[i] = seed >> 21;
  }
  quick(values, 0, COUNT - 1);
  for (int key = 0; key < 2048; key += 5)
    sum = sum * 3 + find(values, COUNT, key);
  return sum;
}
