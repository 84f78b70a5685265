// checksum: 176429217
#define NODES 48
#define FAR 1000000
static unsigned char weight[NODES][NODES];
static int distance[NODES];
static char settled[NODES];

static int shortest(int source) {
  int total = 0;
  for (int i = 0; i < NODES; i++) {
    distance[i] = FAR;
    settled[i] = 0;
  }
  distance[source] = 0;
  while (1) {
    int best = -1;
    for (int i = 0; i < NODES; i++)
      if (!settled[i] && (best < 0 || distance[i] < distance[best]))
        best = i;
    if (best < 0)
      return total;
    settled[best] = 1;
    total += distance[best];
    for (int i = 0; i < NODES; i++)
      if (weight[best][i] && distance[best] + weight[best][i] < distance[i])
        distance[i] = distance[best] + weight[best][i];
  }
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 0; i < NODES; i++)
    for (int j = 0; j < NODES; j++) {
      seed = seed * 1664525 + 1013904223;
      weight[i][j] = seed >> 30 ? 0 : seed >> 20;
    }
  for (int source = 0; source < 4; source++)
    sum = sum * 1009 + shortest(source);
  return sum;
}
