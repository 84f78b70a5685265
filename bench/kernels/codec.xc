// checksum: 1542006013
static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
static unsigned char plain[1500], packed[3000], restored[1500];
static char text[4004];

static int pack(unsigned char to[], const unsigned char from[], int n) {
  int length = 0, i = 0;
  while (i < n) {
    int run = 1;
    while (i + run < n && run < 255 && from[i + run] == from[i])
      run++;
    to[length++] = run;
    to[length++] = from[i];
    i += run;
  }
  return length;
}

static int unpack(unsigned char to[], const unsigned char from[], int n) {
  int length = 0;
  for (int i = 0; i < n; i += 2)
    for (int k = 0; k < from[i]; k++)
      to[length++] = from[i + 1];
  return length;
}

static int base64(char to[], const unsigned char from[], int n) {
  int length = 0;
  for (int i = 0; i + 2 < n; i += 3) {
    unsigned group = from[i] << 16 | from[i + 1] << 8 | from[i + 2];
    to[length] = alphabet[group >> 18];
    to[length + 1] = alphabet[group >> 12 & 63];
    to[length + 2] = alphabet[group >> 6 & 63];
    to[length + 3] = alphabet[group & 63];
    length += 4;
  }
  return length;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0, level = 0;
  int packedLength, length;
  for (int i = 0; i < 1500; i++) {
    seed = seed * 1664525 + 1013904223;
    if (seed >> 30 == 0)
      level = seed >> 12;
    plain[i] = level;
  }
  packedLength = pack(packed, plain, 1500);
  length = base64(text, restored, unpack(restored, packed, packedLength));
  for (int i = 0; i < length; i++)
    sum = (sum << 5) + sum + text[i];
  return sum + packedLength;
}
