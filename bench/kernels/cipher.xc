// checksum: 3851144731
static unsigned char box[256], block[16];

static unsigned char twice(unsigned char x) { return x << 1 ^ (x & 0x80 ? 0x1b : 0); }

static void mix(unsigned char s[16]) {
  for (int c = 0; c < 16; c += 4) {
    unsigned char all = s[c] ^ s[c + 1] ^ s[c + 2] ^ s[c + 3], top = s[c];
    s[c] ^= all ^ twice(s[c] ^ s[c + 1]);
    s[c + 1] ^= all ^ twice(s[c + 1] ^ s[c + 2]);
    s[c + 2] ^= all ^ twice(s[c + 2] ^ s[c + 3]);
    s[c + 3] ^= all ^ twice(s[c + 3] ^ top);
  }
}

static int ones(unsigned x) {
  int count = 0;
  for (; x; x &= x - 1)
    count++;
  return count;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  unsigned char j = 0;
  for (int i = 0; i < 256; i++)
    box[i] = i;
  for (int i = 0; i < 256; i++) {
    unsigned char held = box[i];
    j += held + (seed >> (i % 4 * 8));
    box[i] = box[j];
    box[j] = held;
  }
  for (int turn = 0; turn < 120; turn++) {
    for (int i = 0; i < 16; i++)
      block[i] = box[block[i] ^ turn] + i;
    mix(block);
    sum = sum * 9 + ones(block[0] | block[5] << 8 | block[10] << 16);
  }
  return sum;
}
