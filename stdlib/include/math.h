/* The common mathematical functions, in software floating point. They do not set errno. */
#ifndef _MATH_H
#define _MATH_H

#include <_linkage.h>

#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476

#define INFINITY (1.0F / 0.0F)
#define NAN (0.0F / 0.0F)
#define HUGE_VAL (1.0 / 0.0)
#define HUGE_VALF INFINITY

#define isnan(x) __xc_isnan(x)
#define isinf(x) __xc_isinf(x)
#define isfinite(x) __xc_isfinite(x)
#define signbit(x) __xc_signbit(x)

__BEGIN_C
int __xc_isnan(double x);
int __xc_isinf(double x);
int __xc_isfinite(double x);
int __xc_signbit(double x);

double sqrt(double x);
double cbrt(double x);
double fabs(double x);
double floor(double x);
double ceil(double x);
double trunc(double x);
double round(double x);
double rint(double x);
double nearbyint(double x);
double exp(double x);
double exp2(double x);
double expm1(double x);
double log(double x);
double log2(double x);
double log10(double x);
double log1p(double x);
double sin(double x);
double cos(double x);
double tan(double x);
double asin(double x);
double acos(double x);
double atan(double x);
double sinh(double x);
double cosh(double x);
double tanh(double x);
double pow(double x, double y);
double fmod(double x, double y);
double atan2(double x, double y);
double hypot(double x, double y);
double fmin(double x, double y);
double fmax(double x, double y);
double copysign(double x, double y);
double ldexp(double x, int power);
double scalbn(double x, int power);
long lround(double x);
long lrint(double x);
long long llround(double x);
double frexp(double x, int *power);
double modf(double x, double *whole);

float sqrtf(float x);
float cbrtf(float x);
float fabsf(float x);
float floorf(float x);
float ceilf(float x);
float truncf(float x);
float roundf(float x);
float rintf(float x);
float nearbyintf(float x);
float expf(float x);
float exp2f(float x);
float expm1f(float x);
float logf(float x);
float log2f(float x);
float log10f(float x);
float log1pf(float x);
float sinf(float x);
float cosf(float x);
float tanf(float x);
float asinf(float x);
float acosf(float x);
float atanf(float x);
float sinhf(float x);
float coshf(float x);
float tanhf(float x);
float powf(float x, float y);
float fmodf(float x, float y);
float atan2f(float x, float y);
float hypotf(float x, float y);
float fminf(float x, float y);
float fmaxf(float x, float y);
float copysignf(float x, float y);
float ldexpf(float x, int power);
float scalbnf(float x, int power);
long lroundf(float x);
long lrintf(float x);
long long llroundf(float x);
float frexpf(float x, int *power);
float modff(float x, float *whole);
__END_C

#endif
