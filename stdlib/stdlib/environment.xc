// The host's environment. There is no system call for its variables.
#include <stdlib.h>
#include <syscall.h>

int system(const char *unsafe command) {
  unsafe { return _system(command); }
}

char *unsafe getenv(const char *unsafe name) {
  unsafe { return NULL; }
}
