// A stream. It has no buffer, so threads that only write to it share nothing but the error flag.
#pragma once

struct __xc_file {
  int descriptor;
  char isOpen;
  char atEnd;
  char failed;
  char hasUnread;
  char unread;
};
