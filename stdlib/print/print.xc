// print.h. Each call is one write, so that the output of threads is not mixed within a value or a line.
#include <print.h>
#include <string.h>
#include <syscall.h>
#include "../system/system.h"

enum { LINE_SIZE = 128, NUMBER_SIZE = 34 };

static int printMagnitude(unsigned long long magnitude, unsigned base, int negative, int endsLine) {
  char text[NUMBER_SIZE];
  unsafe {
    char *unsafe end = text;
    end += NUMBER_SIZE - 1;
    *end = '\n';
    char *unsafe start = end - __xc_digits(end, magnitude, base, 'A');
    if (negative) {
      start--;
      *start = '-';
    }
    return _write(STDOUT_FILENO, start, end - start + endsLine);
  }
}

static int printSigned(long long value, int endsLine) {
  return printMagnitude(value < 0 ? -(unsigned long long)value : value, 10, value < 0, endsLine);
}

static int printCharacter(char value, int endsLine) {
  char text[2];
  text[0] = value;
  text[1] = '\n';
  return _write(STDOUT_FILENO, text, 1 + endsLine);
}

int printstr(const char *unsafe text) {
  unsafe { return _write(STDOUT_FILENO, text, strlen(text)); }
}

int printstrln(const char *unsafe text) {
  char line[LINE_SIZE];
  unsafe {
    unsigned length = strlen(text);
    if (length >= LINE_SIZE) {
      if (printstr(text) < 0) return -1;
      return printchar('\n') < 0 ? -1 : (int)length + 1;
    }
    memcpy(line, text, length);
    line[length] = '\n';
    return _write(STDOUT_FILENO, line, length + 1);
  }
}

int printchar(char value) { return printCharacter(value, 0); }
int printcharln(char value) { return printCharacter(value, 1); }
int printint(int value) { return printSigned(value, 0); }
int printintln(int value) { return printSigned(value, 1); }
int printllong(long long value) { return printSigned(value, 0); }
int printllongln(long long value) { return printSigned(value, 1); }
int printuint(unsigned value) { return printMagnitude(value, 10, 0, 0); }
int printuintln(unsigned value) { return printMagnitude(value, 10, 0, 1); }
int printullong(unsigned long long value) { return printMagnitude(value, 10, 0, 0); }
int printullongln(unsigned long long value) { return printMagnitude(value, 10, 0, 1); }
int printhex(unsigned value) { return printMagnitude(value, 16, 0, 0); }
int printhexln(unsigned value) { return printMagnitude(value, 16, 0, 1); }
int printllonghex(unsigned long long value) { return printMagnitude(value, 16, 0, 0); }
int printllonghexln(unsigned long long value) { return printMagnitude(value, 16, 0, 1); }
int printbin(unsigned value) { return printMagnitude(value, 2, 0, 0); }
int printbinln(unsigned value) { return printMagnitude(value, 2, 0, 1); }
