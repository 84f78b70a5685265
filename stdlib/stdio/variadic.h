// The body of a function that hands the arguments after `format` to a call, as `arguments`.
#pragma once
#include <stdarg.h>

#define RETURN_WITH_ARGUMENTS(call) \
  unsafe {                          \
    va_list arguments;              \
    va_start(arguments, format);    \
    int total = call;               \
    va_end(arguments);              \
    return total;                   \
  }
