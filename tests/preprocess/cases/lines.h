#def\
ine spl\
it(x) x \
  + __LINE__
split(1) "a\
b" +\
+ __LINE__ /\
* comment *\
/ // comment \
still a comment
# /* spanning
*/ define late /*
*/ 2
late "/* kept */" '/' / /**/ * __LINE__
#
#if 0
don't # mind "this /* or
#error this
/* #endif
#endif */
#  if 1
#  else
#  endif
#elif defined late && defined(split) && !defined missing
taken
#elif 1 / 0
#else
#bogus
#endif
#define asks defined(late)
#if asks && (0 && 1 / 0 || 1) && -1 < 0 && !(-1 < 0u) && 'a' == 97 && 0b101 == 5
right
#endif
#line 500
__LINE__
#define where 20 "else\\where.h"
#line where
__LINE__ __FILE__
# 7 "marked.h"
__LINE__ __FILE__
