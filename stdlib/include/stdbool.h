/* Truth values. XC has no _Bool, so its bool is a byte of the same size that does not normalise what it is given. */
#ifndef _STDBOOL_H
#define _STDBOOL_H

#ifndef __cplusplus
#ifdef __XC__
#define bool unsigned char
#else
#define bool _Bool
#endif
#define true 1
#define false 0
#endif
#define __bool_true_false_are_defined 1

#endif
