// checksum: 2024047437
#define BUCKETS 61
#define ENTRIES 300
struct entry { unsigned key; short next; short count; int total; };
static struct entry entries[ENTRIES];
static short heads[BUCKETS];
static int used;

static int lookup(unsigned key) {
  int at = heads[key % BUCKETS];
  while (at >= 0 && entries[at].key != key)
    at = entries[at].next;
  return at;
}

static void record(unsigned key, int amount) {
  int at = lookup(key);
  if (at < 0) {
    if (used == ENTRIES)
      return;
    at = used++;
    entries[at].key = key;
    entries[at].next = heads[key % BUCKETS];
    heads[key % BUCKETS] = at;
  }
  entries[at].count++;
  entries[at].total += amount;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 0; i < BUCKETS; i++)
    heads[i] = -1;
  for (int i = 0; i < 1500; i++) {
    seed = seed * 1664525 + 1013904223;
    record(seed >> 23, (seed & 255) - 100);
  }
  for (unsigned key = 0; key < 512; key++) {
    int at = lookup(key);
    if (at >= 0)
      sum = sum * 7 + entries[at].total + entries[at].count;
  }
  return sum;
}
