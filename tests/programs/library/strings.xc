// out: one, two three 14 6
// out: 1 0 1
// out: two three|three
// out: OTT b4393f79
#include <ctype.h>
#include <stdio.h>
#include <string.h>

// Every alignment and overlap, folded into one number.
static unsigned moves(void) {
  unsigned char block[64];
  unsigned sum = 0;
  for (int to = 0; to < 8; to++) {
    for (int from = 0; from < 8; from++) {
      for (int size = 0; size < 40; size += 7) {
        for (int i = 0; i < 64; i++) block[i] = i;
        unsafe {
          unsigned char *unsafe base = block;
          memmove(base + to, base + from, size);
          memset(base + 20 + from, to, size);
        }
        for (int i = 0; i < 64; i++) sum = sum * 31 + block[i];
      }
    }
  }
  return sum;
}

int main(void) {
  char text[32];
  strcpy(text, "one, two");
  strncat(text, " threefold", 6);
  printf("%s %d %d\n", text, (int)strlen(text), (int)strcspn(text, "w"));
  printf("%d %d %d\n", strcmp(text, "one") > 0, strncmp(text, "one", 3), memcmp("ab", "ac", 2) < 0);
  printf("%s|%s\n", strstr(text, "two"), strrchr(text, 't'));
  unsafe {
    for (char *unsafe word = strtok(text, ", "); word; word = strtok(NULL, ", ")) putchar(toupper(*word));
  }
  printf(" %x\n", moves());
  return 0;
}
