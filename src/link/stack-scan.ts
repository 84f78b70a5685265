// Works out a function's own use of the stack from its machine code, for C and assembly that do not state it.
//
// The scan follows every path once, knowing the depth of the stack and which registers hold a stack address or a label.

import { decodeAt } from '../isa/decode';
import { flowOf } from '../isa/flow';
import { type Instruction, relativeTarget } from '../isa/forms';
import { R11, SP } from '../isa/registers';
import type { ObjectSymbol, Piece, Relocation, Section } from '../object/model';
import { lastAtOrBefore } from '../object/search';
import { isLoaded } from './reach';
import { symbolIn } from './symbol-table';

export interface Position {
  readonly piece: Piece;
  readonly offset: number;
}

export interface StackUse {
  /** In words. */
  deepest: number;
  /** Each callee, as the function names it, with the greatest depth at which it is called. */
  readonly calls: Map<ObjectSymbol, number>;
  obstacle?: Position & { readonly kind: 'indirect-call' | 'variable-frame' };
}

/** A number is the depth of a stack address. */
type Registers = readonly (number | ObjectSymbol | undefined)[];

interface Path extends Position {
  readonly depth: number;
  readonly registers: Registers;
}

const callerSaved = new Set([0, 1, 2, 3, R11]);

function relocationAt({ piece: { relocations }, offset }: Position): Relocation | undefined {
  const found = relocations[lastAtOrBefore(relocations, offset, (each) => each.offset)];
  return found?.offset === offset ? found : undefined;
}

/** The instruction that holds or follows an offset; none if that means leaving an elimination block. */
function positionAt(from: Piece, offset: number): Position | undefined {
  if (offset >= from.start && offset < from.end) return { piece: from, offset };
  const { pieces } = from.section;
  let index = Math.max(
    0,
    lastAtOrBefore(pieces, offset, ({ start }) => start),
  );
  while (index < pieces.length && pieces[index].end <= Math.max(offset, pieces[index].start)) index++;
  const piece = pieces[index];
  return piece && (!from.block || piece.block === from.block)
    ? { piece, offset: Math.max(offset, piece.start) }
    : undefined;
}

const functionsByOffset = new WeakMap<Section, Map<number, ObjectSymbol>>();

/** A label starts a function if it is typed as one, states its stack, or is called from its own section. */
function functionsIn(section: Section): Map<number, ObjectSymbol> {
  let functions = functionsByOffset.get(section);
  if (functions) return functions;
  const { file, pieces, bytes } = section;
  const isCall = ({ type, offset }: Relocation): boolean =>
    type.field === 'u10' && /^BLR/.test(decodeAt(bytes, offset)?.form.name ?? '');
  const called = new Set(pieces.flatMap(({ relocations }) => relocations.filter(isCall).map(({ symbol }) => symbol)));
  const isFunction = (label: ObjectSymbol): boolean =>
    label.type === 'function' || called.has(label) || symbolIn(file, `${label.name}.nstackwords`)?.absolute === true;
  functions = new Map(
    file.symbols
      .filter((symbol) => symbol.piece?.section === section && isFunction(symbol))
      .map((label) => [label.value, label]),
  );
  functionsByOffset.set(section, functions);
  return functions;
}

/** The labels within a function whose addresses are stored as data, as C's computed `goto` has them. */
function storedLabels({ file, piece, value }: ObjectSymbol): ObjectSymbol[] {
  const { section, block } = piece!;
  const end = [...functionsIn(section).keys()].reduce(
    (least, at) => (at > value ? Math.min(least, at) : least),
    Infinity,
  );
  const isWithin = (label: ObjectSymbol): boolean =>
    label.piece?.section === section &&
    (!block || label.piece.block === block) &&
    label.value > value &&
    label.value < end;
  return file.sections
    .filter(isLoaded)
    .flatMap(({ pieces }) => pieces.flatMap(({ relocations }) => relocations))
    .filter(({ type, symbol }) => type.field === 'data' && isWithin(symbol))
    .map(({ symbol }) => symbol);
}

function afterWrites({ form, operands }: Instruction, registers: Registers): Registers {
  const letters = form.syntax.match(/[A-Z]/g) ?? [];
  const written = operands.filter((_, index) => letters[index] === 'D' || letters[index] === 'E');
  if (form.syntax.includes(' r11,')) written.push(R11);
  return registers.map((value, register) => (written.includes(register) ? undefined : value));
}

class Scan {
  readonly use: StackUse = { deepest: 0, calls: new Map() };
  private readonly paths: Path[] = [];
  private readonly visited = new Set<number>();
  /** Labels whose address was taken: where events and computed jumps may lead. */
  private readonly labels = new Set<ObjectSymbol>();
  private readonly jumps: Path[] = [];

  constructor(
    private readonly start: ObjectSymbol,
    private readonly valueOf: (symbol: ObjectSymbol) => number | undefined,
  ) {}

  run(): StackUse {
    this.go(positionAt(this.start.piece!, this.start.value), 0, []);
    while (this.paths.length) {
      this.step(this.paths.pop()!);
      if (this.paths.length) continue;
      for (const { depth, registers } of this.jumps)
        for (const label of this.labels) this.jump(label, depth, registers);
    }
    // A jump that has no label to go to leaves for a function that is not known.
    if (this.jumps.length && !this.labels.size) this.obstruct(this.jumps[0], 'indirect-call');
    return this.use;
  }

  private go(position: Position | undefined, depth: number, registers: Registers): void {
    this.use.deepest = Math.max(this.use.deepest, depth);
    if (!position || this.visited.has(position.offset)) return;
    this.visited.add(position.offset);
    // Code that jumps or runs on into another function makes a tail call.
    const entered = functionsIn(position.piece.section).get(position.offset);
    if (entered && entered.value !== this.start.value) return this.call(entered, depth);
    this.paths.push({ piece: position.piece, offset: position.offset, depth, registers });
  }

  private call(callee: ObjectSymbol, depth: number): void {
    this.use.calls.set(callee, Math.max(depth, this.use.calls.get(callee) ?? 0));
  }

  private isInside(label: ObjectSymbol): boolean {
    return label === this.start || (label.binding !== 'weak' && label.piece?.section === this.start.piece!.section);
  }

  private jump(label: ObjectSymbol, depth: number, registers: Registers): void {
    if (this.isInside(label)) this.go(positionAt(label.piece!, label.value), depth, registers);
    else this.call(label, depth);
  }

  private obstruct({ piece, offset }: Position, kind: 'indirect-call' | 'variable-frame'): void {
    this.use.obstacle ??= { kind, piece, offset };
  }

  /** The depth and registers after an instruction. */
  private effect(path: Path, instruction: Instruction, relocation: Relocation | undefined): [number, Registers] {
    const { depth } = path;
    const { form, operands } = instruction;
    const registers = afterWrites(instruction, path.registers);
    const holding = (register: number, value: Registers[number]): [number, Registers] => [
      depth,
      Object.assign([...registers], { [register]: value }),
    ];
    const words = (): number => {
      const value = relocation ? this.valueOf(relocation.symbol) : operands[operands.length - 1];
      if (value === undefined) this.obstruct(path, 'variable-frame');
      return (value ?? 0) + (relocation?.addend ?? 0);
    };
    switch (form.name) {
      case 'ENTSP':
      case 'EXTSP':
        return [depth + words(), registers];
      case 'LDAWSP':
        return operands[0] === SP
          ? [depth - words(), registers]
          : holding(operands[0], relocation ? undefined : depth - operands[1]);
      case 'SETSP': {
        const restored = path.registers[operands[0]];
        if (typeof restored !== 'number') this.obstruct(path, 'variable-frame');
        return [typeof restored === 'number' ? restored : depth, registers];
      }
      case 'LDAPF':
      case 'LDAPB':
        return holding(R11, relocation?.symbol);
      case 'ADDI':
        return operands[2] === 0 ? holding(operands[0], path.registers[operands[1]]) : [depth, registers];
      default:
        return [depth, registers];
    }
  }

  private step(path: Path): void {
    const { piece, offset } = path;
    const instruction = decodeAt(piece.section.bytes, offset);
    if (!instruction) return;
    const { form, operands } = instruction;
    const relocation = relocationAt(path);
    const [depth, registers] = this.effect(path, instruction, relocation);
    const next = positionAt(piece, offset + form.size);
    const flow = flowOf(form.name);
    const address = form.name === 'SETV' ? path.registers[R11] : path.registers[operands[0]];

    if (form.name === 'SETV' && typeof address === 'object') this.jump(address, depth, registers);
    if (form.name.startsWith('LDAP') && relocation?.symbol.type === 'none' && this.isInside(relocation.symbol))
      this.labels.add(relocation.symbol);
    if (flow === 'jump' || flow === 'branch') {
      if (relocation) this.jump(relocation.symbol, depth, registers);
      else this.go(positionAt(piece, relativeTarget(instruction, offset)!), depth, registers);
    } else if (flow === 'indirect-jump') {
      if (typeof address === 'object') this.jump(address, depth, registers);
      else if (this.jumps.push(path) === 1) for (const label of storedLabels(this.start)) this.labels.add(label);
    } else if (flow === 'table') this.enterTable(path, offset + form.size);
    else if (flow === 'call' || flow === 'indirect-call') {
      const callee = form.name === 'BLA' ? address : flow === 'call' ? relocation?.symbol : undefined;
      if (typeof callee === 'object') this.call(callee, depth);
      else this.obstruct(path, 'indirect-call');
      return this.go(
        next,
        depth,
        registers.map((value, register) => (callerSaved.has(register) ? undefined : value)),
      );
    }
    if (flow === 'next' || flow === 'branch' || flow === 'maybe-wait') this.go(next, depth, registers);
  }

  /** A `bru` may land on any branch of the run that follows it, or on the code that follows if that is no branch. */
  private enterTable({ piece, depth, registers }: Path, first: number): void {
    for (let offset = first; ;) {
      const entry = decodeAt(piece.section.bytes, offset);
      const isBranch = entry && offset < piece.end && flowOf(entry.form.name) === 'jump';
      if (isBranch || offset === first) this.go(positionAt(piece, offset), depth, registers);
      if (!isBranch) return;
      offset += entry.form.size;
    }
  }
}

/** `valueOf` gives the value of a symbol that sizes a frame, if it is known. */
export function scanStack(label: ObjectSymbol, valueOf: (symbol: ObjectSymbol) => number | undefined): StackUse {
  return new Scan(label, valueOf).run();
}
