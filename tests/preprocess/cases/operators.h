#define text(x) #x
#define value(x) text(x)
#define all(...) #__VA_ARGS__
#define join(a, b) a##b
#define join3(a, b, c) a ## b ## c
#define hashes # ## #
#define ab replaced
#define one 1
#define none
text(  a   +
  "b\n" '"' '\'' /* gone */ c) text() text(one) value(one) value(a none b) value(-none-) all(a,b ,  c) all()
join(a, b) join(one, one) join(, one) join(one, ) join(,) join(<<, =) join(1, e) join(1e, +) join(x y, z w)
join3(,,) join3(a,,b) join3(,a,b) join3(a,b,) join3(,,b) value(hashes) value([join(,) x]) value(+ join3(,,y))
#define log(format, ...) print(format, ##__VA_ARGS__)
#define only(...) f(0, ## __VA_ARGS__)
#define named(first, rest...) g(first, rest) h(first, ##rest)
log("a") log("a", ) log("a", one, 2) only() only(1) named(1) named(1, 2, 3) log("a", log("b"))
#define plus +
#define minus(x) -x
plus+ +plus minus(-1) one.one join(., 5) one/none/one
%:define digraph(x) %:x <% %>
digraph(z)
_Pragma("first \"quoted\"") after
#define pragma(x) _Pragma(#x)
pragma(second thing) __COUNTER__ __COUNTER__ value(__LINE__)
