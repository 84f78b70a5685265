// The host's services, one function for each system call.
#include <stdint.h>
#include <syscall.h>
#include "system.h"

void _exit(int status) {
  _DoSyscall(CALL_EXIT, status, 0, 0);
  // With no host attached the call returns, and the thread must still stop.
  __builtin_trap();
}

int _open(const char *unsafe path, int flags, unsigned mode) {
  unsafe { return _DoSyscall(CALL_OPEN, (uintptr_t)path, flags, mode); }
}

int _close(int descriptor) {
  return _DoSyscall(CALL_CLOSE, descriptor, 0, 0);
}

int _read(int descriptor, void *unsafe buffer, unsigned count) {
  unsafe { return _DoSyscall(CALL_READ, descriptor, (uintptr_t)buffer, count); }
}

int _write(int descriptor, const void *unsafe buffer, unsigned count) {
  unsafe { return _DoSyscall(CALL_WRITE, descriptor, (uintptr_t)buffer, count); }
}

int _lseek(int descriptor, int offset, int origin) {
  return _DoSyscall(CALL_LSEEK, descriptor, offset, origin);
}

int _remove(const char *unsafe path) {
  unsafe { return _DoSyscall(CALL_REMOVE, (uintptr_t)path, 0, 0); }
}

int _rename(const char *unsafe from, const char *unsafe to) {
  unsafe { return _DoSyscall(CALL_RENAME, (uintptr_t)from, (uintptr_t)to, 0); }
}

int _system(const char *unsafe command) {
  unsafe { return _DoSyscall(CALL_SYSTEM, (uintptr_t)command, 0, 0); }
}

int _time(int *unsafe seconds) {
  unsafe { return _DoSyscall(CALL_TIME, (uintptr_t)seconds, 0, 0); }
}

int _is_simulation(void) {
  return _DoSyscall(CALL_IS_SIMULATION, 0, 0, 0) == 1;
}

int _plugins(int type, unsigned first, unsigned second) {
  return -1;
}
