// Opening, closing and positioning streams.
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <syscall.h>
#include "../system/system.h"
#include "file.h"

enum { STANDARD_STREAMS = 3 };

static FILE standardStreams[STANDARD_STREAMS] = {{0, 1, 0, 0, 0, 0}, {1, 1, 0, 0, 0, 0}, {2, 1, 0, 0, 0, 0}};
static FILE files[FOPEN_MAX - STANDARD_STREAMS];

FILE *unsafe __xc_stream(int index) {
  unsafe { return &standardStreams[index]; }
}

static unsafe FILE *unsafe claimFile(void) {
  FILE *unsafe file = NULL;
  __xc_lock();
  for (int i = 0; i < FOPEN_MAX - STANDARD_STREAMS && !file; i++) {
    if (!files[i].isOpen) file = &files[i];
  }
  if (file) file->isOpen = 1;
  __xc_unlock();
  return file;
}

static unsafe FILE *unsafe refuse(int reason) {
  errno = reason;
  return NULL;
}

FILE *unsafe fopen(const char *unsafe path, const char *unsafe mode) {
  unsafe {
    if (*mode != 'r' && *mode != 'w' && *mode != 'a') return refuse(EINVAL);
    int flags = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    if (*mode != 'r') flags |= O_CREAT | (*mode == 'w' ? O_TRUNC : O_APPEND);
    if (strchr(mode, 'b')) flags |= O_BINARY;
    if (strchr(mode, 'x')) flags |= O_EXCL;

    FILE *unsafe file = claimFile();
    if (!file) return refuse(EMFILE);
    int descriptor = _open(path, flags, S_IREAD | S_IWRITE);
    if (descriptor < 0) {
      file->isOpen = 0;
      // The host gives no reason: this is the likeliest.
      return refuse(ENOENT);
    }
    file->descriptor = descriptor;
    file->hasUnread = 0;
    clearerr(file);
    return file;
  }
}

int fclose(FILE *unsafe stream) {
  unsafe {
    int result = _close(stream->descriptor);
    stream->isOpen = 0;
    return result;
  }
}

int fseek(FILE *unsafe stream, long offset, int origin) {
  unsafe {
    if (_lseek(stream->descriptor, offset - (origin == SEEK_CUR && stream->hasUnread), origin) < 0) return -1;
    stream->hasUnread = 0;
    stream->atEnd = 0;
  }
  return 0;
}

long ftell(FILE *unsafe stream) {
  unsafe {
    int position = _lseek(stream->descriptor, 0, SEEK_CUR);
    return position < 0 ? -1 : position - stream->hasUnread;
  }
}

void rewind(FILE *unsafe stream) {
  unsafe {
    fseek(stream, 0, SEEK_SET);
    clearerr(stream);
  }
}

void clearerr(FILE *unsafe stream) {
  unsafe {
    stream->atEnd = 0;
    stream->failed = 0;
  }
}

int feof(FILE *unsafe stream) { unsafe { return stream->atEnd; } }
int ferror(FILE *unsafe stream) { unsafe { return stream->failed; } }
int fileno(FILE *unsafe stream) { unsafe { return stream->descriptor; } }
int remove(const char *unsafe path) { unsafe { return _remove(path); } }
int rename(const char *unsafe from, const char *unsafe to) { unsafe { return _rename(from, to); } }

// No stream holds output back, and only that mode can be granted.
int fflush(FILE *unsafe stream) { return 0; }
int setvbuf(FILE *unsafe stream, char *unsafe buffer, int mode, size_t size) { return mode != _IONBF; }
void setbuf(FILE *unsafe stream, char *unsafe buffer) {}
