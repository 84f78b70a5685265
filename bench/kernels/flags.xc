// checksum: 430926
#define LIMIT 3000
static char flags[LIMIT + 1], saved[LIMIT + 1];
static int best[401];

static int primes(int limit) {
  int count = 0;
  for (int i = 0; i <= limit; i++)
    flags[i] = 1;
  for (int i = 2; i * i <= limit; i++)
    if (flags[i])
      for (int k = i * i; k <= limit; k += i)
        flags[k] = 0;
  for (int i = 0; i <= limit; i++)
    saved[i] = flags[i];
  for (int i = 2; i <= limit; i++)
    if (saved[i])
      count++;
  return count;
}

unsigned kernel(unsigned seed) {
  unsigned sum = primes(LIMIT);
  sum = sum * 1000 + primes(1000 + seed % 1000);
  for (int item = 0; item < 12; item++) {
    int weight, worth;
    seed = seed * 1664525 + 1013904223;
    weight = 1 + (seed >> 26);
    worth = seed >> 8 & 127;
    for (int room = 400; room >= weight; room--)
      if (best[room - weight] + worth > best[room])
        best[room] = best[room - weight] + worth;
  }
  return sum + best[400];
}
