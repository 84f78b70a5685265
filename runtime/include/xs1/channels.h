// Part of xs1.h: single tokens and words on a channel, outside the protocol of `<:` and `:>`.

inline void outuchar(chanend _c, unsigned char _value) { __builtin_outt(_c, _value); }
inline void outuint(chanend _c, unsigned _value) { __builtin_out(_c, _value); }
inline void outct(chanend _c, unsigned char _token) { __builtin_outct(_c, _token); }
inline unsigned char inuchar(chanend _c) { return __builtin_int(_c); }
inline unsigned inuint(chanend _c) { return __builtin_in(_c); }
inline unsigned char inct(chanend _c) { return __builtin_inct(_c); }
inline int testct(chanend _c) { return __builtin_testct(_c); }
inline int testwct(chanend _c) { return __builtin_testwct(_c); }
#pragma select handler
inline void chkct(chanend _c, unsigned char _token) { __builtin_chkct(_c, _token); }
#pragma select handler
inline void inuchar_byref(chanend _c, unsigned char &_value) { _value = __builtin_int(_c); }
#pragma select handler
inline void inuint_byref(chanend _c, unsigned &_value) { _value = __builtin_in(_c); }
#pragma select handler
inline void inct_byref(chanend _c, unsigned char &_token) { _token = __builtin_inct(_c); }

inline void soutct(streaming chanend _c, unsigned char _token) { __builtin_outct(_c, _token); }
inline unsigned char sinct(streaming chanend _c) { return __builtin_inct(_c); }
inline int stestct(streaming chanend _c) { return __builtin_testct(_c); }
inline int stestwct(streaming chanend _c) { return __builtin_testwct(_c); }
#pragma select handler
inline void schkct(streaming chanend _c, unsigned char _token) { __builtin_chkct(_c, _token); }
#pragma select handler
inline void sinct_byref(streaming chanend _c, unsigned char &_token) { _token = __builtin_inct(_c); }

inline void start_streaming_master(chanend _c) { __builtin_outct(_c, XS1_CT_END); __builtin_chkct(_c, XS1_CT_END); }
inline void stop_streaming_master(chanend _c) { start_streaming_master(_c); }
#pragma select handler
inline void start_streaming_slave(chanend _c) { __builtin_chkct(_c, XS1_CT_END); __builtin_outct(_c, XS1_CT_END); }
inline void stop_streaming_slave(chanend _c) { start_streaming_slave(_c); }

transaction out_char_array(chanend _c, const char _from[], unsigned _size);
transaction in_char_array(chanend _c, char _to[], unsigned _size);

void enable_xs1_su_adc_input(unsigned _number, chanend _c);
void enable_xs1_su_adc_input_streaming(unsigned _number, streaming chanend _c);
void disable_xs1_su_adc_input(unsigned _number, chanend _c);
void disable_xs1_su_adc_input_streaming(unsigned _number, streaming chanend _c);
