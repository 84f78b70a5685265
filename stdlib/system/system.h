// What the library's parts share below the public headers.
#pragma once

enum SystemCall {
  CALL_EXIT = 0, CALL_OPEN = 3, CALL_CLOSE = 4, CALL_READ = 5, CALL_WRITE = 6, CALL_DONE = 7,
  CALL_LSEEK = 8, CALL_RENAME = 9, CALL_TIME = 10, CALL_REMOVE = 11, CALL_SYSTEM = 12, CALL_IS_SIMULATION = 99
};

int _DoSyscall(unsigned number, unsigned a, unsigned b, unsigned c);

// One lock guards all of the library's shared state on a tile. It does not nest.
void __xc_lock(void);
void __xc_unlock(void);

// Runs the handlers given to atexit.
void __xc_finalise(void);

// Calls a C function of up to two arguments.
int __xc_call(const void *unsafe function, const void *unsafe first, const void *unsafe second);

// Writes the digits of a value backwards from `end`, and gives their number. Ten is written as `ten`: 'a' or 'A'.
unsigned __xc_digits(char *unsafe end, unsigned long long value, unsigned base, unsigned ten);

// The start of the heap's memory, and its size in bytes.
void *unsafe __xc_heap_region(unsigned *unsafe size);

// The value of a digit or letter, or 36 for any other character.
unsigned __xc_digit_value(int c);
