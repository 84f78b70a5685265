// The end of a streaming channel's life. Its routes are open and it may hold data that nothing has read, and in
// neither state can its ends be freed.

enum { END_TOKEN = 1 };

// Gives whether the token was an END.
static int dropToken(unsigned end) {
  if (__builtin_testct(end)) return __builtin_inct(end) == END_TOKEN;
  __builtin_int(end);
  return 0;
}

#pragma select handler
static inline void isReady(chanend end) {}

static unsafe void drain(unsigned end) {
  while (1) select {
    case isReady((chanend)end):
      dropToken(end);
      break;
    default:
      return;
  }
}

static unsafe void closeRoute(unsigned from, unsigned to) {
  drain(to);
  __builtin_outct(from, END_TOKEN);
  while (!dropToken(to)) {}
}

unsafe void __xc_close_streaming(unsigned near, unsigned far) {
  closeRoute(near, far);
  closeRoute(far, near);
}
