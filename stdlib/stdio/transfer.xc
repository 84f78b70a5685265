// Unformatted input and output.
#include <errno.h>
#include <print.h>
#include <stdio.h>
#include <string.h>
#include <syscall.h>
#include "file.h"

size_t fwrite(const void *unsafe from, size_t size, size_t count, FILE *unsafe stream) {
  size_t total = size * count, done = 0;
  unsafe {
    while (done < total) {
      int written = _write(stream->descriptor, (const char *unsafe)from + done, total - done);
      if (written <= 0) {
        stream->failed = 1;
        break;
      }
      done += written;
    }
  }
  return size ? done / size : 0;
}

size_t fread(void *unsafe to, size_t size, size_t count, FILE *unsafe stream) {
  size_t total = size * count, done = 0;
  unsafe {
    if (total && stream->hasUnread) {
      *(char *unsafe)to = stream->unread;
      stream->hasUnread = 0;
      done = 1;
    }
    while (done < total) {
      int got = _read(stream->descriptor, (char *unsafe)to + done, total - done);
      if (got == 0) stream->atEnd = 1;
      if (got < 0) stream->failed = 1;
      if (got <= 0) break;
      done += got;
    }
  }
  return size ? done / size : 0;
}

int fputc(int c, FILE *unsafe stream) {
  char byte = c;
  unsafe { return fwrite(&byte, 1, 1, stream) ? c & 0xff : EOF; }
}

int fputs(const char *unsafe text, FILE *unsafe stream) {
  unsafe {
    size_t length = strlen(text);
    return fwrite(text, 1, length, stream) == length ? 0 : EOF;
  }
}

int fgetc(FILE *unsafe stream) {
  char byte;
  unsafe {
    if (!fread(&byte, 1, 1, stream)) return EOF;
  }
  return byte;
}

int ungetc(int c, FILE *unsafe stream) {
  unsafe {
    if (c == EOF || stream->hasUnread) return EOF;
    stream->unread = c;
    stream->hasUnread = 1;
    stream->atEnd = 0;
  }
  return c & 0xff;
}

char *unsafe fgets(char *unsafe to, int size, FILE *unsafe stream) {
  unsafe {
    if (size < 1) return NULL;
    int length = 0, c = 0;
    while (length < size - 1 && c != '\n') {
      c = fgetc(stream);
      if (c == EOF) break;
      to[length] = c;
      length++;
    }
    if (c == EOF && !length) return NULL;
    to[length] = 0;
    return to;
  }
}

int putchar(int c) { return printchar(c) < 0 ? EOF : c & 0xff; }
int puts(const char *unsafe text) { unsafe { return printstrln(text); } }
int putc(int c, FILE *unsafe stream) { unsafe { return fputc(c, stream); } }
int getc(FILE *unsafe stream) { unsafe { return fgetc(stream); } }
int getchar(void) { unsafe { return fgetc(stdin); } }

void perror(const char *unsafe prefix) {
  unsafe {
    const char *unsafe reason = strerror(errno);
    if (prefix && *prefix) fiprintf(stderr, "%s: %s\n", prefix, reason);
    else fiprintf(stderr, "%s\n", reason);
  }
}
