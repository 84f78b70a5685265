// The IR's operations on words, with their meaning. Constant folding and the interpreter both evaluate these
// tables. Operands and results are signed 32-bit numbers, and the edge cases are XS1's.

function reverseBits(x: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 32; bit++) reversed = (reversed << 1) | ((x >>> bit) & 1);
  return reversed;
}

function crc(checksum: number, data: number, polynomial: number, steps: number): number {
  for (let bit = 0; bit < steps; bit++) {
    const carry = checksum & 1;
    checksum = (checksum >>> 1) | ((data >>> bit) << 31);
    if (carry) checksum ^= polynomial;
  }
  return checksum;
}

const partOfWord = (bits: number): boolean => bits > 0 && bits < 32;
const unsigned = (x: number): bigint => BigInt(x >>> 0);
const join = (high: number, low: number): bigint => (unsigned(high) << 32n) | unsigned(low);
const word = (x: bigint): number => Number(BigInt.asIntN(32, x));
const split = (x: bigint): number[] => [word(x), word(x >> 32n)];

export const unaryOperations = {
  neg: (x) => -x | 0,
  not: (x) => ~x,
  /** A mask of the low `x` bits. */
  mkmsk: (x) => (x >>> 0 < 32 ? ~(-1 << x) : -1),
  bitrev: reverseBits,
  byterev: (x) => (x << 24) | ((x & 0xff00) << 8) | ((x >>> 8) & 0xff00) | (x >>> 24),
  clz: (x) => Math.clz32(x),
} satisfies Record<string, (x: number) => number>;

/** Comparisons give 0 or 1. A division traps unless `canDivide`. */
export const binaryOperations = {
  add: (x, y) => (x + y) | 0,
  sub: (x, y) => (x - y) | 0,
  mul: (x, y) => Math.imul(x, y),
  divs: (x, y) => (x / y) | 0,
  divu: (x, y) => ((x >>> 0) / (y >>> 0)) | 0,
  rems: (x, y) => (x % y) | 0,
  remu: (x, y) => ((x >>> 0) % (y >>> 0)) | 0,
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
  shl: (x, y) => (y >>> 0 < 32 ? x << y : 0),
  shr: (x, y) => (y >>> 0 < 32 ? (x >>> y) | 0 : 0),
  ashr: (x, y) => x >> Math.min(y >>> 0, 31),
  /** Extend from the low `y` bits. */
  sext: (x, y) => (partOfWord(y) ? (x << (32 - y)) >> (32 - y) : x),
  zext: (x, y) => (partOfWord(y) ? x & ~(-1 << y) : x),
  eq: (x, y) => +(x === y),
  ne: (x, y) => +(x !== y),
  lts: (x, y) => +(x < y),
  les: (x, y) => +(x <= y),
  ltu: (x, y) => +(x >>> 0 < y >>> 0),
  leu: (x, y) => +(x >>> 0 <= y >>> 0),
} satisfies Record<string, (x: number, y: number) => number>;

type Division = 'divs' | 'divu' | 'rems' | 'remu';

export function isDivision(op: string): op is Division {
  return op === 'divs' || op === 'divu' || op === 'rems' || op === 'remu';
}

export function canDivide(operation: Division, x: number, y: number): boolean {
  return y !== 0 && (operation === 'divu' || operation === 'remu' || x !== -0x80000000 || y !== -1);
}

interface Wide {
  readonly operands: number;
  readonly results: number;
  /** Undefined where the instruction traps. */
  readonly evaluate: (operands: readonly number[]) => number[] | undefined;
}

/** Operations with more operands or results. Double words are written low word first. */
export const wideOperations = {
  /** Gives the sum and the carry. */
  ladd: { operands: 3, results: 2, evaluate: ([x, y, carry]) => split(unsigned(x) + unsigned(y) + BigInt(carry & 1)) },
  /** Gives the difference and the borrow. */
  lsub: {
    operands: 3,
    results: 2,
    evaluate: ([x, y, borrow]) => [(x - y - (borrow & 1)) | 0, +(x >>> 0 < (y >>> 0) + (borrow & 1))],
  },
  lmul: {
    operands: 4,
    results: 2,
    evaluate: ([x, y, v, w]) => split(unsigned(x) * unsigned(y) + unsigned(v) + unsigned(w)),
  },
  maccu: {
    operands: 4,
    results: 2,
    evaluate: ([low, high, x, y]) => split(join(high, low) + unsigned(x) * unsigned(y)),
  },
  maccs: { operands: 4, results: 2, evaluate: ([low, high, x, y]) => split(join(high, low) + BigInt(x) * BigInt(y)) },
  /** Gives the quotient and the remainder. */
  ldivu: {
    operands: 3,
    results: 2,
    evaluate: ([low, high, y]) =>
      high >>> 0 < y >>> 0 ? [word(join(high, low) / unsigned(y)), word(join(high, low) % unsigned(y))] : undefined,
  },
  crc32: { operands: 3, results: 1, evaluate: ([checksum, x, polynomial]) => [crc(checksum, x, polynomial, 32)] },
  /** Gives the checksum and the data shifted right by a byte. */
  crc8: {
    operands: 3,
    results: 2,
    evaluate: ([checksum, x, polynomial]) => [crc(checksum, x, polynomial, 8), x >>> 8],
  },
} satisfies Record<string, Wide>;

/**
 * The XS1 instructions that a `machine` node can be, as [operands, results]. The resource is the first operand.
 * An operand that the instruction can only hold as an immediate is a constant, except for the widths of `inpw`
 * and `outpw`, where `setpsc` serves any other value.
 */
export const machineOperations = {
  getr: [1, 1],
  freer: [1, 0],
  setc: [2, 0],
  setd: [2, 0],
  getd: [1, 1],
  in: [1, 1],
  out: [2, 0],
  int: [1, 1],
  outt: [2, 0],
  inct: [1, 1],
  outct: [2, 0],
  chkct: [2, 0],
  testct: [1, 1],
  testwct: [1, 1],
  testlcl: [1, 1],
  setn: [2, 0],
  getn: [1, 1],
  /** (port, word): gives the shifted word. */
  inshr: [2, 1],
  outshr: [2, 1],
  /** (port, bits) and (port, word, bits). */
  inpw: [2, 1],
  outpw: [3, 0],
  setpsc: [2, 0],
  endin: [1, 1],
  peek: [1, 1],
  setpt: [2, 0],
  clrpt: [1, 0],
  getts: [1, 1],
  syncr: [1, 0],
  setclk: [2, 0],
  setrdy: [2, 0],
  settw: [2, 0],
  setv: [2, 0],
  setev: [2, 0],
  eeu: [1, 0],
  edu: [1, 0],
  /** (resource, condition). */
  eet: [2, 0],
  clre: [0, 0],
  geted: [0, 1],
  getid: [0, 1],
  getps: [1, 1],
  setps: [2, 0],
  getsr: [1, 1],
  setsr: [1, 0],
  clrsr: [1, 0],
} as const;

export type UnaryOperation = keyof typeof unaryOperations;
export type BinaryOperation = keyof typeof binaryOperations;
export type WideOperation = keyof typeof wideOperations;
export type MachineOperation = keyof typeof machineOperations;
