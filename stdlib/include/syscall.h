/* Calls to the host. Each gives -1 on failure. */
#ifndef _SYSCALL_H
#define _SYSCALL_H

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define FD_STDIN 0
#define FD_STDOUT 1
#define FD_STDERR 2
#define O_RDONLY 0x1
#define O_WRONLY 0x2
#define O_RDWR 0x4
#define O_CREAT 0x100
#define O_TRUNC 0x200
#define O_EXCL 0x400
#define O_APPEND 0x800
#define O_BINARY 0x8000
#define S_IREAD 0400
#define S_IWRITE 0200
#define S_IEXEC 0100
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

#include <_linkage.h>

__BEGIN_C
__NORETURN void _exit(int status);
/* Ends this tile's part of the program, and leaves the other tiles running. */
__NORETURN void _done(void);
int _open(const char *path, int flags, unsigned mode);
int _close(int descriptor);
int _read(int descriptor, void *buffer, unsigned count);
int _write(int descriptor, const void *buffer, unsigned count);
int _lseek(int descriptor, int offset, int origin);
int _remove(const char *path);
int _rename(const char *from, const char *to);
int _system(const char *command);
int _time(int *seconds);
int _is_simulation(void);
void _traceStart(void);
void _traceStop(void);
/* A message for a native plug-in of the vendor's simulator. xsim has none, so this always fails. */
int _plugins(int type, unsigned first, unsigned second);
__END_C

#endif
