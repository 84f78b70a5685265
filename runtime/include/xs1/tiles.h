// Part of xs1.h: the running thread, its tile, and the registers of switches and peripherals.
// The functions that reach a register give 1 on success and 0 on failure.

#ifdef __XC__
inline unsigned getps(unsigned _reg) { return __builtin_getps(_reg); }
inline void setps(unsigned _reg, unsigned _value) { __builtin_setps(_reg, _value); }
inline unsigned get_logical_core_id(void) { return __builtin_getid(); }
inline void set_core_fast_mode_on(void) { __builtin_setsr(XS1_SR_FAST_MASK); }
inline void set_core_fast_mode_off(void) { __builtin_clrsr(XS1_SR_FAST_MASK); }
inline unsigned get_tile_id(tileref _t) { return __builtin_word(_t); }

int read_pswitch_reg(unsigned _tileid, unsigned _reg, unsigned &_data);
int read_sswitch_reg(unsigned _tileid, unsigned _reg, unsigned &_data);
int read_node_config_reg(tileref _t, unsigned _reg, unsigned &_data);
int write_node_config_reg(tileref _t, unsigned _reg, unsigned _data);
int write_node_config_reg_no_ack(tileref _t, unsigned _reg, unsigned _data);
int read_tile_config_reg(tileref _t, unsigned _reg, unsigned &_data);
int write_tile_config_reg(tileref _t, unsigned _reg, unsigned _data);
int write_tile_config_reg_no_ack(tileref _t, unsigned _reg, unsigned _data);
int read_periph_8(tileref _t, unsigned _peripheral, unsigned _address, unsigned _size, unsigned char _data[]);
int write_periph_8(tileref _t, unsigned _peripheral, unsigned _address, unsigned _size, const unsigned char _data[]);
int write_periph_8_no_ack(tileref _t, unsigned _peripheral, unsigned _address, unsigned _size,
                          const unsigned char _data[]);
int read_periph_32(tileref _t, unsigned _peripheral, unsigned _address, unsigned _size, unsigned _data[]);
int write_periph_32(tileref _t, unsigned _peripheral, unsigned _address, unsigned _size, const unsigned _data[]);
int write_periph_32_no_ack(tileref _t, unsigned _peripheral, unsigned _address, unsigned _size, const unsigned _data[]);
#else
#ifdef __cplusplus
extern "C" {
#endif
static __inline__ unsigned getps(unsigned _reg) {
  __asm__ __volatile__("get %0, ps[%1]" : "=r"(_reg) : "r"(_reg));
  return _reg;
}
static __inline__ void setps(unsigned _reg, unsigned _value) {
  __asm__ __volatile__("set ps[%0], %1" : : "r"(_reg), "r"(_value));
}
static __inline__ unsigned get_logical_core_id(void) { return __builtin_getid(); }
static __inline__ void set_core_fast_mode_on(void) { __asm__ __volatile__("setsr 0x80"); }
static __inline__ void set_core_fast_mode_off(void) { __asm__ __volatile__("clrsr 0x80"); }

int read_pswitch_reg(unsigned _tileid, unsigned _reg, unsigned *_data);
int read_sswitch_reg(unsigned _tileid, unsigned _reg, unsigned *_data);
#endif

int write_pswitch_reg(unsigned _tileid, unsigned _reg, unsigned _data);
int write_pswitch_reg_no_ack(unsigned _tileid, unsigned _reg, unsigned _data);
int write_sswitch_reg(unsigned _tileid, unsigned _reg, unsigned _data);
int write_sswitch_reg_no_ack(unsigned _tileid, unsigned _reg, unsigned _data);
unsigned get_local_tile_id(void);

#ifdef __cplusplus
}
#endif

// The names from when a tile was called a core, and a logical core a thread.
#define get_core_id() get_local_tile_id()
#define get_thread_id() get_logical_core_id()
#define set_thread_fast_mode_on() set_core_fast_mode_on()
#define set_thread_fast_mode_off() set_core_fast_mode_off()
