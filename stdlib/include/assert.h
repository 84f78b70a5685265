/* Assertions. There is no guard: each inclusion follows the current NDEBUG. */
#include <_linkage.h>

__BEGIN_C
__NORETURN void __xc_assertion_failed(const char *condition, const char *file, int line);
__END_C

#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ((condition) ? (void)0 : __xc_assertion_failed(#condition, __FILE__, __LINE__))
#endif
