// The float functions: each rounds the result of its double counterpart.
#include <math.h>

float sqrtf(float x) { return sqrt(x); }
float cbrtf(float x) { return cbrt(x); }
float fabsf(float x) { return fabs(x); }
float floorf(float x) { return floor(x); }
float ceilf(float x) { return ceil(x); }
float truncf(float x) { return trunc(x); }
float roundf(float x) { return round(x); }
float rintf(float x) { return rint(x); }
float nearbyintf(float x) { return nearbyint(x); }
float expf(float x) { return exp(x); }
float exp2f(float x) { return exp2(x); }
float expm1f(float x) { return expm1(x); }
float logf(float x) { return log(x); }
float log2f(float x) { return log2(x); }
float log10f(float x) { return log10(x); }
float log1pf(float x) { return log1p(x); }
float sinf(float x) { return sin(x); }
float cosf(float x) { return cos(x); }
float tanf(float x) { return tan(x); }
float asinf(float x) { return asin(x); }
float acosf(float x) { return acos(x); }
float atanf(float x) { return atan(x); }
float sinhf(float x) { return sinh(x); }
float coshf(float x) { return cosh(x); }
float tanhf(float x) { return tanh(x); }
float powf(float x, float y) { return pow(x, y); }
float fmodf(float x, float y) { return fmod(x, y); }
float atan2f(float x, float y) { return atan2(x, y); }
float hypotf(float x, float y) { return hypot(x, y); }
float fminf(float x, float y) { return fmin(x, y); }
float fmaxf(float x, float y) { return fmax(x, y); }
float copysignf(float x, float y) { return copysign(x, y); }
float ldexpf(float x, int power) { return ldexp(x, power); }
float scalbnf(float x, int power) { return scalbn(x, power); }
long lroundf(float x) { return lround(x); }
long lrintf(float x) { return lrint(x); }
long long llroundf(float x) { return llround(x); }
float frexpf(float x, int *unsafe power) { unsafe { return frexp(x, power); } }

float modff(float x, float *unsafe whole) {
  double wide;
  float fraction = modf(x, &wide);
  unsafe { *whole = wide; }
  return fraction;
}
