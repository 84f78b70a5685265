// The `setc` words that only ports and clock blocks take, and the internal sources for `setclk`.

export const CONTROL = {
  DRIVE: 0x3,
  PULL_DOWN: 0xb,
  PULL_UP: 0x13,
  STOP: 0x7,
  START: 0xf,
  CLEAR_BUFFERS: 0x17,
  MASTER: 0x1007,
  SLAVE: 0x100f,
  UNBUFFERED: 0x2007,
  BUFFERED: 0x200f,
  NO_READY: 0x3007,
  STROBED: 0x300f,
  HANDSHAKE: 0x3017,
  NO_SAMPLE_DELAY: 0x4007,
  SAMPLE_DELAY: 0x400f,
  DATA_PORT: 0x5007,
  CLOCK_PORT: 0x500f,
  READY_PORT: 0x5017,
  NO_INVERT: 0x6007,
  INVERT: 0x600f,
  PIN_DELAY: 0x7007,
  FALL_DELAY: 0x8007,
  RISE_DELAY: 0x9007,
} as const;

export const CLOCK_SOURCE = { REFERENCE: 0x1, CORE: 0x101 } as const;

/** Removes the number of cycles from one of the three delay words. */
export const LONG_MODE_MASK = ~0xff8;

export function delayOf(word: number): number {
  return (word >> 3) & 0x1ff;
}
