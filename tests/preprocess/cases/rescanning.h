#define self self + 1
#define ping pong()
#define pong() ping
#define twice(f) f f
#define same(x) x
#define open same(
#define later(x) x * again
#define again(x) later(x)
#define nothing
#define defer(f) f nothing
#define paren (
self ping pong() same(self) same(same)(1) same(same(same(2)))
twice(same)(3) open 4) later(5)(6)(7)
defer(same)(8) same(defer(same)(9)) same paren 10)
same
(
  11
)
same /* not a call */ ; same(nothing) same() same((a, b)) same(same)
#define object (x) x
object same(
#ifdef self
  inside
#else
  outside
#endif
)
#undef self
self
