// Each thread's errno, and the words for its values.
#include <errno.h>
#include <string.h>

int __xc_errno[8];

static unsafe const char *unsafe describe(int number) {
  switch (number) {
    case 0: return "Success";
    case ENOENT: return "No such file or directory";
    case EIO: return "Input/output error";
    case ENOMEM: return "Cannot allocate memory";
    case EINVAL: return "Invalid argument";
    case EMFILE: return "Too many open files";
    case EDOM: return "Numerical argument out of domain";
    case ERANGE: return "Numerical result out of range";
    default: return "Unknown error";
  }
}

char *unsafe strerror(int number) {
  unsafe { return (char *unsafe)describe(number); }
}
