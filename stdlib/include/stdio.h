/* Formatted input and output, and unbuffered files on the host. */
#ifndef _STDIO_H
#define _STDIO_H

#define EOF (-1)
#define BUFSIZ 128
#define FOPEN_MAX 11
#define FILENAME_MAX 1024
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define stdin (__xc_stream(0))
#define stdout (__xc_stream(1))
#define stderr (__xc_stream(2))

#include <_linkage.h>
#include "stddef.h"

__BEGIN_C
typedef struct __xc_file FILE;
FILE *__xc_stream(int index);

int printf(const char *format, ...);
int fprintf(FILE *stream, const char *format, ...);
int sprintf(char *to, const char *format, ...);
int snprintf(char *to, size_t size, const char *format, ...);
int vprintf(const char *format, __builtin_va_list arguments);
int vfprintf(FILE *stream, const char *format, __builtin_va_list arguments);
int vsprintf(char *to, const char *format, __builtin_va_list arguments);
int vsnprintf(char *to, size_t size, const char *format, __builtin_va_list arguments);

/* The same without floating-point conversions. The compiler chooses these itself where it can. */
int iprintf(const char *format, ...);
int fiprintf(FILE *stream, const char *format, ...);
int siprintf(char *to, const char *format, ...);
int sniprintf(char *to, size_t size, const char *format, ...);
int viprintf(const char *format, __builtin_va_list arguments);
int vfiprintf(FILE *stream, const char *format, __builtin_va_list arguments);
int vsiprintf(char *to, const char *format, __builtin_va_list arguments);
int vsniprintf(char *to, size_t size, const char *format, __builtin_va_list arguments);

int scanf(const char *format, ...);
int fscanf(FILE *stream, const char *format, ...);
int sscanf(const char *text, const char *format, ...);
int vfscanf(FILE *stream, const char *format, __builtin_va_list arguments);
int vsscanf(const char *text, const char *format, __builtin_va_list arguments);

int putchar(int c);
int puts(const char *text);
int fputc(int c, FILE *stream);
int putc(int c, FILE *stream);
int fputs(const char *text, FILE *stream);
size_t fwrite(const void *from, size_t size, size_t count, FILE *stream);
void perror(const char *prefix);
int getchar(void);
int fgetc(FILE *stream);
int getc(FILE *stream);
int ungetc(int c, FILE *stream);
char *fgets(char *to, int size, FILE *stream);
size_t fread(void *to, size_t size, size_t count, FILE *stream);

FILE *fopen(const char *path, const char *mode);
int fclose(FILE *stream);
int fflush(FILE *stream);
int setvbuf(FILE *stream, char *buffer, int mode, size_t size);
void setbuf(FILE *stream, char *buffer);
int fseek(FILE *stream, long offset, int origin);
long ftell(FILE *stream);
void rewind(FILE *stream);
int feof(FILE *stream);
int ferror(FILE *stream);
void clearerr(FILE *stream);
int fileno(FILE *stream);
int remove(const char *path);
int rename(const char *from, const char *to);
__END_C

#endif
