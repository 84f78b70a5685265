// Instructions that reverse the bits or the bytes of a word, and count its leading zeros.
#ifndef _XCLIB_H_
#define _XCLIB_H_

#if defined(__XC__)
inline unsigned bitrev(unsigned _x) { return __builtin_bitrev(_x); }
inline unsigned byterev(unsigned _x) { return __builtin_byterev(_x); }
inline int clz(unsigned _x) { return __builtin_clz(_x); }
#elif !defined(__ASSEMBLER__)
static __inline__ unsigned bitrev(unsigned _x) { __asm__("bitrev %0, %1" : "=r"(_x) : "r"(_x)); return _x; }
static __inline__ unsigned byterev(unsigned _x) { return __builtin_bswap32(_x); }
static __inline__ int clz(unsigned _x) { __asm__("clz %0, %1" : "=r"(_x) : "r"(_x)); return _x; }
#endif

#endif
