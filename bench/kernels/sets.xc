// checksum: 3595005555
#define MEMBERS 400
static int parent[MEMBERS], size[MEMBERS];
static short queue[MEMBERS], depth[MEMBERS];

static int root(int x) {
  while (parent[x] != x) {
    parent[x] = parent[parent[x]];
    x = parent[x];
  }
  return x;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  int head = 0, tail = 0;
  for (int i = 0; i < MEMBERS; i++) {
    parent[i] = i;
    size[i] = 1;
    depth[i] = -1;
  }
  for (int i = 0; i < 900; i++) {
    int a, b;
    seed = seed * 1664525 + 1013904223;
    a = root((seed >> 8) % MEMBERS);
    b = root((seed >> 20) % MEMBERS);
    if (a != b) {
      parent[a] = b;
      size[b] += size[a];
    }
    sum += size[b];
  }
  depth[0] = 0;
  queue[tail++] = 0;
  while (head < tail) {
    int from = queue[head++];
    for (int step = 1; step < 30; step += 7) {
      int to = (from * 3 + step) % MEMBERS;
      if (depth[to] < 0) {
        depth[to] = depth[from] + 1;
        queue[tail++] = to;
      }
    }
    sum = sum * 3 + depth[from];
  }
  return sum;
}
