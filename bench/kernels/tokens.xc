// checksum: 3235492314
enum state { SPACE, WORD, NUMBER, QUOTED, ESCAPE };
static const char pieces[] = "ab z19 07+\"\\(x_ ";
static char source[2500];
static unsigned counts[5];

static int isDigit(char c) { return c >= '0' && c <= '9'; }
static int isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

static unsigned scan(const char text[]) {
  enum state state = SPACE;
  unsigned sum = 0, value = 0;
  for (int i = 0; text[i]; i++) {
    char c = text[i];
    switch (state) {
    case NUMBER:
      if (isDigit(c)) { value = value * 10 + c - '0'; break; }
      sum += value;
      state = c == '"' ? QUOTED : SPACE;
      break;
    case WORD:
      if (isLetter(c) || isDigit(c)) sum = sum * 31 + c;
      else state = c == '"' ? QUOTED : SPACE;
      break;
    case QUOTED:
      if (c == '\\') state = ESCAPE;
      else if (c == '"') state = SPACE;
      break;
    case ESCAPE:
      state = QUOTED;
      break;
    default:
      if (isDigit(c)) { state = NUMBER; value = c - '0'; }
      else if (isLetter(c)) state = WORD;
      else if (c == '"') state = QUOTED;
      break;
    }
    counts[state]++;
  }
  return sum;
}

unsigned kernel(unsigned seed) {
  unsigned sum;
  for (int i = 0; i < 2499; i++) {
    seed = seed * 1664525 + 1013904223;
    source[i] = pieces[seed >> 28];
  }
  sum = scan(source);
  return sum + counts[WORD] * 1000 + counts[QUOTED];
}
