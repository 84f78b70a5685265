// The report of a failed assertion. It does without the formatter, which the program may not otherwise need.
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <syscall.h>
#include "../system/system.h"

static unsafe void say(const char *unsafe text) {
  _write(STDERR_FILENO, text, strlen(text));
}

void __xc_assertion_failed(const char *unsafe condition, const char *unsafe file, int line) {
  char digits[12];
  unsafe {
    char *unsafe end = digits;
    end += sizeof(digits) - 1;
    *end = 0;
    // Never released: the first thread to fail makes the only report.
    __xc_lock();
    say(file);
    say(":");
    say(end - __xc_digits(end, line, 10, 'a'));
    say(": assertion failed: ");
    say(condition);
    say("\n");
  }
  abort();
}
