// The functions named `__builtin_<name>`, from which the library is written.
//
// A word argument may be any integer, resource or unsafe pointer, and every result is `unsigned`; two results are
// taken with a multiple assignment. Double words are passed and returned low word first.

export interface Signature {
  readonly operands: number;
  readonly results: number;
  /** `pure` has no effect; `resource` acts on the resource or thread; `special` is typed by its own rule. */
  readonly nature: 'pure' | 'resource' | 'special';
  /** The first operand must be a constant expression. */
  readonly immediate?: boolean;
}

const pure = (operands: number, results = 1): Signature => ({ operands, results, nature: 'pure' });
const acts = (operands: number, results = 0): Signature => ({ operands, results, nature: 'resource' });
const special = (operands: number, results = 0): Signature => ({ operands, results, nature: 'special' });
const immediate = (results: number): Signature => ({ ...acts(1, results), immediate: true });

export const builtins = {
  bitrev: pure(1),
  byterev: pure(1),
  bswap32: pure(1),
  clz: pure(1),
  mkmsk: pure(1),
  sext: pure(2),
  zext: pure(2),
  /** (x, y, carry) gives {sum, carry}; `lsub` likewise with a borrow. */
  ladd: pure(3, 2),
  lsub: pure(3, 2),
  /** (x, y, v, w) gives x * y + v + w. */
  lmul: pure(4, 2),
  /** (low, high, x, y). */
  maccu: pure(4, 2),
  maccs: pure(4, 2),
  /** (low, high, divisor) gives {quotient, remainder}. */
  ldivu: pure(3, 2),
  /** (checksum, data, polynomial) gives the checksum; `crc8` gives {checksum, data >> 8}. */
  crc32: pure(3),
  crc8: pure(3, 2),
  /** The identifier in a resource, the routing id of a tile, or the address in a pointer. */
  word: pure(1),
  /** (value, expected) gives the value. */
  expect: pure(2),

  getr: immediate(1),
  freer: acts(1),
  setc: acts(2),
  setd: acts(2),
  getd: acts(1, 1),
  in: acts(1, 1),
  out: acts(2),
  int: acts(1, 1),
  outt: acts(2),
  inct: acts(1, 1),
  outct: acts(2),
  chkct: acts(2),
  testct: acts(1, 1),
  testwct: acts(1, 1),
  testlcl: acts(1, 1),
  setn: acts(2),
  getn: acts(1, 1),
  /** (port, word) gives the shifted word. */
  inshr: acts(2, 1),
  outshr: acts(2, 1),
  /** (port, bits) and (port, word, bits). */
  inpw: acts(2, 1),
  outpw: acts(3),
  setpsc: acts(2),
  endin: acts(1, 1),
  peek: acts(1, 1),
  setpt: acts(2),
  clrpt: acts(1),
  getts: acts(1, 1),
  syncr: acts(1),
  setclk: acts(2),
  setrdy: acts(2),
  settw: acts(2),
  eeu: acts(1),
  edu: acts(1),
  clre: acts(0),
  getid: acts(0, 1),
  getps: acts(1, 1),
  setps: acts(2),
  getsr: immediate(1),
  setsr: immediate(0),
  clrsr: immediate(0),
  trap: acts(0),
  unreachable: acts(0),

  /** The first dimension of an array, as `unsigned`. */
  length: special(1, 1),
  /** (movable pointer to a port, pointer of the port's new type). In the typed tree only the first is an argument. */
  reconfigure_port: special(2, 1),
  /** In the typed tree these have one argument, an lvalue of `__builtin_va_list`, which is `char * unsafe`. */
  va_start: special(2),
  va_arg: special(2, 1),
  va_end: special(1),
  /** (to, from). */
  va_copy: special(2),
} as const satisfies Record<string, Signature>;

export type BuiltinName = keyof typeof builtins;
