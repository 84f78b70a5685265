// Part of xs1.h: clock blocks. A divide of n > 0 gives the source's rate over 2n.

inline void set_clock_on(clock _k) { __builtin_setc(_k, XS1_SETC_INUSE_ON); }
inline void set_clock_off(clock _k) { __builtin_setc(_k, XS1_SETC_INUSE_OFF); }
inline void start_clock(clock _k) { __builtin_setc(_k, XS1_SETC_RUN_STARTR); }
inline void stop_clock(clock _k) { __builtin_setc(_k, XS1_SETC_RUN_STOPR); }
inline void set_clock_src(clock _k, void port _p) { __builtin_setclk(_k, _p); }
inline void set_clock_ref(clock _k) { __builtin_setclk(_k, XS1_CLK_REF); }
inline void set_clock_xcore(clock _k) { __builtin_setclk(_k, XS1_CLK_XCORE); }
inline void set_clock_div(clock _k, unsigned char _divide) { __builtin_setd(_k, _divide); }
inline void set_clock_ready_src(clock _k, void port _ready) { __builtin_setrdy(_k, _ready); }
inline void set_clock_rise_delay(clock _k, unsigned _n) { __builtin_setc(_k, XS1_SETC_RISE_DELAY + _n * 8); }
inline void set_clock_fall_delay(clock _k, unsigned _n) { __builtin_setc(_k, XS1_SETC_FALL_DELAY + _n * 8); }

inline void configure_clock_ref(clock _k, unsigned char _divide) { set_clock_ref(_k); set_clock_div(_k, _divide); }
inline void configure_clock_xcore(clock _k, unsigned char _divide) { set_clock_xcore(_k); set_clock_div(_k, _divide); }
inline void configure_clock_src(clock _k, void port _p) { configure_clock_ref(_k, 0); set_clock_src(_k, _p); }

// The rate is a / b MHz, so the reference clock must be divided by its own rate times b / a.
inline void _configure_clock_divide(clock _k, unsigned _divide, int _possible) {
  if (!_possible) __builtin_trap();
  configure_clock_ref(_k, _divide);
}
inline void configure_clock_rate(clock _k, unsigned _a, unsigned _b) {
  unsigned _ratio = XS1_TIMER_MHZ * _b / _a;
  _configure_clock_divide(_k, _ratio / 2,
                          _ratio * _a == XS1_TIMER_MHZ * _b && (_ratio == 1 || (_ratio % 2 == 0 && _ratio - 2 < 509)));
}
inline void configure_clock_rate_at_least(clock _k, unsigned _a, unsigned _b) {
  unsigned _ratio = XS1_TIMER_MHZ * _b / _a;
  _configure_clock_divide(_k, _ratio > 510 ? 255 : _ratio / 2, _ratio > 0);
}
inline void configure_clock_rate_at_most(clock _k, unsigned _a, unsigned _b) {
  unsigned _ratio = (XS1_TIMER_MHZ * _b + _a - 1) / _a;
  _configure_clock_divide(_k, _ratio == 1 ? 0 : (_ratio + 1) / 2, _ratio <= 510);
}
