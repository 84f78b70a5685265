// Part of xs1.h: long multiplication, checksums and extension. Double words come back high word first.

inline void crc32(unsigned &_checksum, unsigned _data, unsigned _poly) {
  _checksum = __builtin_crc32(_checksum, _data, _poly);
}
inline unsigned crc8shr(unsigned &_checksum, unsigned _data, unsigned _poly) {
  unsigned _sum, _rest;
  {_sum, _rest} = __builtin_crc8(_checksum, _data, _poly);
  _checksum = _sum;
  return _rest;
}
inline {unsigned, unsigned} lmul(unsigned _a, unsigned _b, unsigned _c, unsigned _d) {
  unsigned _low, _high;
  {_low, _high} = __builtin_lmul(_a, _b, _c, _d);
  return {_high, _low};
}
inline {unsigned, unsigned} mac(unsigned _a, unsigned _b, unsigned _c, unsigned _d) {
  unsigned _low, _high;
  {_low, _high} = __builtin_maccu(_d, _c, _a, _b);
  return {_high, _low};
}
inline {int, unsigned} macs(int _a, int _b, int _c, unsigned _d) {
  unsigned _low, _high;
  {_low, _high} = __builtin_maccs(_d, _c, _a, _b);
  return {_high, _low};
}
inline int sext(unsigned _value, unsigned _bits) { return __builtin_sext(_value, _bits); }
inline unsigned zext(unsigned _value, unsigned _bits) { return __builtin_zext(_value, _bits); }
