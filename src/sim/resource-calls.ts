// The instructions that belong to the machine, and where each finds its operands. The stepper and the translator
// both call the machine from this table.

import type { Instruction } from '../isa/forms';
import { isImmediate } from '../isa/print';
import { R11 } from '../isa/registers';
import type { Opcode } from '../isa/table';
import { type Perform, resourceInstructions as perform } from '../machine/instructions';
import type { Execute } from './operation';

/** An operand by its place in written order, or the implied register. */
type Place = 0 | 1 | 2 | 'r11';

interface Binding {
  readonly perform: Perform;
  readonly args: readonly Place[];
  readonly result?: Place;
}

export interface Argument {
  readonly kind: 'register' | 'immediate';
  readonly value: number;
}

export interface ResourceCall {
  readonly perform: Perform;
  /** The three that follow the thread. */
  readonly args: readonly Argument[];
  /** The register that takes the result. */
  readonly result: number | undefined;
}

/** `name`, `name res[a]`, `name res[a], b` or `name res[a], b, c`. */
const command = (perform: Perform): Binding => ({ perform, args: [0, 1, 2] });

/** `name a, res[b]` or `name a, res[b], c`. */
const query = (perform: Perform): Binding => ({ perform, args: [1, 2], result: 0 });

const bindings: Partial<Record<Opcode, Binding>> = {
  GETR: query(perform.getr),
  FREER: command(perform.freer),
  SETC: command(perform.setc),
  SETCI: command(perform.setc),
  SETD: command(perform.setd),
  GETD: query(perform.getd),
  IN: query(perform.in),
  OUT: command(perform.out),

  INT: query(perform.int),
  OUTT: command(perform.outt),
  INCT: query(perform.inct),
  OUTCT: command(perform.outct),
  OUTCTI: command(perform.outct),
  CHKCT: command(perform.chkct),
  CHKCTI: command(perform.chkct),
  TESTCT: query(perform.testct),
  TESTWCT: query(perform.testwct),
  TESTLCL: query(perform.testlcl),
  SETN: command(perform.setn),
  GETN: query(perform.getn),

  INSHR: { perform: perform.inshr, args: [1, 0], result: 0 },
  OUTSHR: { perform: perform.outshr, args: [0, 1], result: 1 },
  INPW: query(perform.inpw),
  OUTPW: command(perform.outpw),
  SETPSC: command(perform.setpsc),
  ENDIN: query(perform.endin),
  PEEK: query(perform.peek),
  SETPT: command(perform.setpt),
  CLRPT: command(perform.clrpt),
  GETTS: query(perform.getts),
  SYNCR: command(perform.syncr),
  SETCLK: command(perform.setclk),
  SETRDY: command(perform.setrdy),
  SETTW: command(perform.settw),

  SETV: { perform: perform.setv, args: [0, 'r11'] },
  SETEV: { perform: perform.setev, args: [0, 'r11'] },
  EEU: command(perform.eeu),
  EDU: command(perform.edu),
  EET: { perform: perform.eet, args: [1, 0] },
  EEF: { perform: perform.eef, args: [1, 0] },
  CLRE: command(perform.clre),
  WAITEU: command(perform.waiteu),
  WAITET: command(perform.waitet),
  WAITEF: command(perform.waitef),
  SETSR: command(perform.setsr),
  CLRSR: command(perform.clrsr),
  GETSR: { perform: perform.getsr, args: [0], result: 'r11' },
  GETPS: query(perform.getps),
  SETPS: command(perform.setps),

  GETST: query(perform.getst),
  MSYNC: command(perform.msync),
  MJOIN: command(perform.mjoin),
  SSYNC: command(perform.ssync),
  TSTART: command(perform.start),
  FREET: command(perform.freet),
};

export function resourceCallOf({ form, operands }: Instruction): ResourceCall | undefined {
  const binding = bindings[form.name];
  if (!binding) return undefined;
  const at = (place: Place | undefined): Argument => {
    if (place === 'r11') return { kind: 'register', value: R11 };
    if (place === undefined || place >= operands.length) return { kind: 'immediate', value: 0 };
    return { kind: isImmediate(form, place) ? 'immediate' : 'register', value: operands[place] };
  };
  const { perform, args, result } = binding;
  return {
    perform,
    args: [at(args[0]), at(args[1]), at(args[2])],
    result: result === undefined ? undefined : at(result).value,
  };
}

const valueOf = (registers: Int32Array, { kind, value }: Argument): number =>
  kind === 'register' ? registers[value] : value;

export function executorOf({ perform, args: [x, y, z], result }: ResourceCall): Execute {
  return (r, operation, core) => {
    const value = perform(core.thread, valueOf(r, x), valueOf(r, y), valueOf(r, z));
    if (value === undefined) core.retry(operation);
    else if (result !== undefined) r[result] = value;
  };
}
