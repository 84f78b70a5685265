// out: abcd 4 2 -1
// exit: fails
// stderr: out of bounds
#include <safestring.h>
#include <stdio.h>

int main(void) {
  char text[5];
  safestrcpy(text, "ab");
  safestrcat(text, "cd");
  printf("%s %d %d %d\n", text, safestrlen(text), safestrstr(text, "cd"), safestrchr(text, 'z'));
  safestrcat(text, "e");
  return 0;
}
