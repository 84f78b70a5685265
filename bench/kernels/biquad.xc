// checksum: 957863507
#define STAGES 3
#define RING 50
struct stage { int b0, b1, b2, a1, a2, x1, x2, y1, y2; };
struct ring { short items[RING]; unsigned head, tail, level; };
static struct stage stages[STAGES];
static struct ring queue;

static void put(int sample) {
  queue.items[queue.head] = sample;
  queue.head = (queue.head + 1) % RING;
  queue.level++;
}

static int take(void) {
  int sample = queue.items[queue.tail];
  if (++queue.tail == RING)
    queue.tail = 0;
  queue.level--;
  return sample;
}

static int filter(struct stage s[], int n, int x) {
  for (int i = 0; i < n; i++) {
    int y = (s[i].b0 * x + s[i].b1 * s[i].x1 + s[i].b2 * s[i].x2 - s[i].a1 * s[i].y1 - s[i].a2 * s[i].y2) >> 12;
    if (y > 32767) y = 32767;
    else if (y < -32768) y = -32768;
    s[i].x2 = s[i].x1; s[i].x1 = x;
    s[i].y2 = s[i].y1; s[i].y1 = y;
    x = y;
  }
  return x;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 0; i < STAGES; i++) {
    stages[i].b0 = 900 + 100 * i; stages[i].b1 = 1800; stages[i].b2 = 900;
    stages[i].a1 = -1500 - 200 * i; stages[i].a2 = 800;
  }
  for (int n = 0; n < 600; n++) {
    seed = seed * 1664525 + 1013904223;
    put((int)seed >> 17);
    if (queue.level > 40)
      while (queue.level > 5)
        sum = sum * 3 + filter(stages, STAGES, take());
  }
  return sum;
}
