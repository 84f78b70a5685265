/* Error numbers. Each thread has its own errno. */
#ifndef _ERRNO_H
#define _ERRNO_H

extern int __xc_errno[8];
#define errno (__xc_errno[__builtin_getid()])

#define EPERM 1
#define ENOENT 2
#define EINTR 4
#define EIO 5
#define EBADF 9
#define EAGAIN 11
#define ENOMEM 12
#define EACCES 13
#define EFAULT 14
#define EBUSY 16
#define EEXIST 17
#define ENODEV 19
#define EINVAL 22
#define EMFILE 24
#define ENOSPC 28
#define EDOM 33
#define ERANGE 34
#define ENOSYS 88
#define ETIMEDOUT 116
#define EILSEQ 138

#endif
