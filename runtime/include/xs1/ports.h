// Part of xs1.h: ports.

// Resets the port behind a movable pointer as `type`, and gives a movable pointer to that type.
#define reconfigure_port(pointer, type) __builtin_reconfigure_port(pointer, (type *unsafe)0)

inline void set_port_use_on(void port _p) { __builtin_setc(_p, XS1_SETC_INUSE_ON); }
inline void set_port_use_off(void port _p) { __builtin_setc(_p, XS1_SETC_INUSE_OFF); }
inline void set_port_mode_data(void port _p) { __builtin_setc(_p, XS1_SETC_PORT_DATAPORT); }
inline void set_port_mode_clock(void port _p) { __builtin_setc(_p, XS1_SETC_PORT_CLOCKPORT); }
inline void set_port_mode_ready(void port _p) { __builtin_setc(_p, XS1_SETC_PORT_READYPORT); }
inline void set_port_drive(void port _p) { __builtin_setc(_p, XS1_SETC_DRIVE_DRIVE); }
inline void set_port_drive_low(void port _p) { __builtin_setc(_p, XS1_SETC_DRIVE_PULL_UP); }
inline void set_port_pull_up(void port _p) { __builtin_setc(_p, XS1_SETC_DRIVE_PULL_UP); }
inline void set_port_pull_down(void port _p) { __builtin_setc(_p, XS1_SETC_DRIVE_PULL_DOWN); }
inline void set_port_pull_none(void port _p) { __builtin_setc(_p, XS1_SETC_DRIVE_DRIVE); }
inline void set_port_master(void port _p) { __builtin_setc(_p, XS1_SETC_MS_MASTER); }
inline void set_port_slave(void port _p) { __builtin_setc(_p, XS1_SETC_MS_SLAVE); }
inline void set_port_no_ready(void port _p) { __builtin_setc(_p, XS1_SETC_RDY_NOREADY); }
inline void set_port_strobed(void port _p) { __builtin_setc(_p, XS1_SETC_RDY_STROBED); }
inline void set_port_handshake(void port _p) { __builtin_setc(_p, XS1_SETC_RDY_HANDSHAKE); }
inline void set_port_inv(void port _p) { __builtin_setc(_p, XS1_SETC_INV_INVERT); }
inline void set_port_no_inv(void port _p) { __builtin_setc(_p, XS1_SETC_INV_NOINVERT); }
inline void set_port_sample_delay(void port _p) { __builtin_setc(_p, XS1_SETC_SDELAY_SDELAY); }
inline void set_port_no_sample_delay(void port _p) { __builtin_setc(_p, XS1_SETC_SDELAY_NOSDELAY); }
inline void set_port_clock(void port _p, const clock _k) { __builtin_setclk(_p, _k); }
inline void set_port_shift_count(void port _p, unsigned _bits) { __builtin_setpsc(_p, _bits); }
inline void set_pad_delay(void port _p, unsigned _n) { __builtin_setc(_p, XS1_SETC_PIN_DELAY + _n * 8); }
// `_p` is the 1-bit port that is to show whether `_ready` is ready.
inline void set_port_ready_src(void port _p, void port _ready) { __builtin_setrdy(_p, _ready); }

inline void clearbuf(void port _p) { __builtin_setc(_p, XS1_SETC_RUN_CLRBUF); }
inline void start_port(void port _p) { clearbuf(_p); }
inline void stop_port(void port _p) { set_port_no_ready(_p); }
inline void sync(void port _p) { __builtin_syncr(_p); }
inline unsigned peek(void port _p) { return __builtin_peek(_p); }
inline unsigned endin(void port _p) { return __builtin_endin(_p); }

// A partial input leaves its bits at the top of the port's transfer width.
inline unsigned partin(void port _p, unsigned _bits) {
  __builtin_setc(_p, XS1_SETC_COND_NONE);
  return __builtin_inpw(_p, _bits);
}
inline {unsigned, unsigned} partin_timestamped(void port _p, unsigned _bits) {
  unsigned _value = partin(_p, _bits);
  return {_value, __builtin_getts(_p)};
}
inline void partout(void port _p, unsigned _bits, unsigned _value) { __builtin_outpw(_p, _value, _bits); }
inline void partout_timed(void port _p, unsigned _bits, unsigned _value, unsigned _time) {
  __builtin_setpt(_p, _time);
  partout(_p, _bits, _value);
}
inline unsigned partout_timestamped(void port _p, unsigned _bits, unsigned _value) {
  partout(_p, _bits, _value);
  sync(_p);
  return __builtin_getts(_p);
}

// A port changes direction only on a clock edge, so these two borrow the default clock block, which always runs.
extern const unsigned __xc_default_clock;
inline void _reset_port(void port _p) {
  set_port_no_ready(_p);
  set_port_mode_data(_p);
  __builtin_clrpt(_p);
  clearbuf(_p);
  __builtin_setclk(_p, __xc_default_clock);
}
inline void configure_in_port(void port _p, const clock _k) {
  _reset_port(_p);
  __builtin_setc(_p, XS1_SETC_COND_NONE);
  __builtin_in(_p);
  set_port_clock(_p, _k);
  clearbuf(_p);
}
inline void configure_out_port(void port _p, const clock _k, unsigned _initial) {
  unsigned _pins = __builtin_mkmsk(__builtin_word(_p) >> XS1_RES_ID_PORTWIDTH_SHIFT);
  _reset_port(_p);
  // Repeated across the word, the value stays on the pins whatever the transfer width.
  __builtin_out(_p, (_initial & _pins) * (0xffffffff / _pins));
  sync(_p);
  set_port_clock(_p, _k);
}
inline void configure_in_port_no_ready(void port _p, const clock _k) { configure_in_port(_p, _k); }
inline void configure_out_port_no_ready(void port _p, const clock _k, unsigned _initial) {
  configure_out_port(_p, _k, _initial);
}
inline void configure_port_clock_output(void port _p, const clock _k) {
  set_port_clock(_p, _k);
  set_port_mode_clock(_p);
}

inline void _configure_ready_in(void port _readyin, clock _k) {
  set_port_clock(_readyin, _k);
  set_clock_ready_src(_k, _readyin);
}
inline void _configure_ready_out(void port _p, void port _readyout, const clock _k) {
  set_port_clock(_readyout, _k);
  set_port_ready_src(_readyout, _p);
  set_port_mode_ready(_readyout);
}
inline void configure_in_port_strobed_master(void port _p, out port _readyout, const clock _k) {
  configure_in_port(_p, _k);
  _configure_ready_out(_p, _readyout, _k);
  set_port_master(_p);
  set_port_strobed(_p);
  clearbuf(_p);
}
inline void configure_in_port_strobed_slave(void port _p, in port _readyin, clock _k) {
  configure_in_port(_p, _k);
  _configure_ready_in(_readyin, _k);
  set_port_slave(_p);
  set_port_strobed(_p);
  clearbuf(_p);
}
inline void configure_in_port_handshake(void port _p, in port _readyin, out port _readyout, clock _k) {
  configure_in_port(_p, _k);
  _configure_ready_in(_readyin, _k);
  _configure_ready_out(_p, _readyout, _k);
  set_port_handshake(_p);
  clearbuf(_p);
}
inline void configure_out_port_strobed_master(void port _p, out port _readyout, const clock _k, unsigned _initial) {
  configure_out_port(_p, _k, _initial);
  _configure_ready_out(_p, _readyout, _k);
  set_port_master(_p);
  set_port_strobed(_p);
}
inline void configure_out_port_strobed_slave(void port _p, in port _readyin, clock _k, unsigned _initial) {
  configure_out_port(_p, _k, _initial);
  _configure_ready_in(_readyin, _k);
  set_port_slave(_p);
  set_port_strobed(_p);
}
inline void configure_out_port_handshake(void port _p, in port _readyin, out port _readyout, clock _k,
                                         unsigned _initial) {
  configure_out_port(_p, _k, _initial);
  _configure_ready_in(_readyin, _k);
  _configure_ready_out(_p, _readyout, _k);
  set_port_handshake(_p);
}
