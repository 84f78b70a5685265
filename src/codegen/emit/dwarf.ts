// Writes DWARF 3 for `-g`: one compilation unit with the module's functions, static variables and their types. The
// assembler makes the line table. Each function's and variable's entry is in an elimination block, and goes with it.

import { type Argument, binary, comment, type Expression, label, quotedText } from '../../asm/statement';
import type { DebugInfo, DebugName, DebugType } from '../../ir/debug';
import type { Global, IrFunction, Module } from '../../ir/ir';
import { locate } from '../../source/lines';
import type { Span } from '../../source/span';
import type { Output } from './output';

// prettier-ignore
const tags = {
  array: 0x01, enum: 0x04, parameter: 0x05, member: 0x0d, pointer: 0x0f, reference: 0x10, unit: 0x11, struct: 0x13,
  union: 0x17, subrange: 0x21, base: 0x24, const: 0x26, enumerator: 0x28, function: 0x2e, variable: 0x34, volatile: 0x35,
} as const;

const forms = {
  address: 0x01,
  data2: 0x05,
  data4: 0x06,
  string: 0x08,
  block: 0x0a,
  flag: 0x0c,
  sdata: 0x0d,
  udata: 0x0f,
  reference: 0x13,
} as const;

/** The code and the form of each attribute. */
const attributes = {
  location: [0x02, 'block'],
  name: [0x03, 'string'],
  size: [0x0b, 'udata'],
  lines: [0x10, 'data4'],
  start: [0x11, 'address'],
  end: [0x12, 'address'],
  language: [0x13, 'data2'],
  directory: [0x1b, 'string'],
  value: [0x1c, 'sdata'],
  producer: [0x25, 'string'],
  prototyped: [0x27, 'flag'],
  count: [0x37, 'udata'],
  offset: [0x38, 'udata'],
  file: [0x3a, 'udata'],
  line: [0x3b, 'udata'],
  encoding: [0x3e, 'udata'],
  declaration: [0x3c, 'flag'],
  external: [0x3f, 'flag'],
  type: [0x49, 'reference'],
} as const satisfies Record<string, readonly [number, keyof typeof forms]>;

const encodings = {
  boolean: 0x02,
  float: 0x04,
  signed: 0x05,
  'signed char': 0x06,
  unsigned: 0x07,
  'unsigned char': 0x08,
};

/** Debuggers know no XC, and C99 reads its types rightly. */
const LANGUAGE_C99 = 0x0c;
const OPERATION_ADDRESS = 0x03;

type Values = Partial<Record<keyof typeof attributes, Expression | undefined>>;

interface Entry {
  readonly tag: keyof typeof tags;
  readonly values: Values;
  readonly children?: readonly Entry[];
}

const UNIT = '.Ldebug.unit';

/** The label after a function's last instruction. */
export const endLabel = ({ name }: IrFunction): string => `.L${name}.end`;

class UnitWriter {
  /** The operands of each abbreviation but its number, by their text. */
  readonly abbreviations = new Map<string, { readonly number: number; readonly operands: number[] }>();
  /** In order of first mention, which is the order in which they are written. */
  readonly types = new Map<DebugType, string>();

  constructor(private readonly output: Output) {}

  reference(type: DebugType | undefined): Expression | undefined {
    if (!type) return undefined;
    if (!this.types.has(type)) this.types.set(type, `.Ldebug.type${this.types.size}`);
    return binary('-', this.types.get(type)!, UNIT);
  }

  place(span: Span | undefined): Values {
    if (!span) return {};
    const { path, line } = locate(span);
    return { file: this.output.fileNumber(path), line };
  }

  named({ name, span, type }: DebugName): Values {
    return { name, ...this.place(span), type: this.reference(type) };
  }

  typeEntry(type: DebugType): Entry {
    switch (type.kind) {
      case 'base':
        return { tag: 'base', values: { name: type.name, size: type.size, encoding: encodings[type.encoding] } };
      case 'enum': {
        const children = type.values.map(({ name, value }): Entry => ({ tag: 'enumerator', values: { name, value } }));
        return { tag: 'enum', values: { name: type.name, size: 4 }, children };
      }
      case 'array': {
        const children: Entry[] = [];
        let element: DebugType = type;
        for (; element.kind === 'array'; element = element.element)
          children.push({ tag: 'subrange', values: { count: element.length } });
        return { tag: 'array', values: { type: this.reference(element) }, children };
      }
      case 'struct':
      case 'union': {
        const { name, size, members } = type;
        const children = members.map((member): Entry => ({
          tag: 'member',
          values: { ...member, type: this.reference(member.type) },
        }));
        return { tag: type.kind, values: { name, size, declaration: size === undefined ? 1 : undefined }, children };
      }
      default:
        return { tag: type.kind, values: { type: this.reference(type.target) } };
    }
  }

  /** With `staysOpen`, the children and the zero after them are left to the caller. */
  write({ tag, values, children = [] }: Entry, staysOpen = false): void {
    const given = (Object.keys(values) as (keyof Values)[]).filter((name) => values[name] !== undefined);
    const fields = given.flatMap((name) => [attributes[name][0], forms[attributes[name][1]]]);
    const operands = [tags[tag], +(staysOpen || children.length > 0), ...fields, 0, 0];
    const key = operands.join();
    if (!this.abbreviations.has(key)) this.abbreviations.set(key, { number: this.abbreviations.size + 1, operands });
    this.output.directive('.uleb128', this.abbreviations.get(key)!.number);
    for (const name of given) this.writeValue(attributes[name][1], values[name]!);
    for (const child of children) this.write(child);
    if (children.length) this.output.directive('.byte', 0);
  }

  /** Writes an entry that lasts as long as `symbol` does. */
  writeFor(symbol: string, entry: Entry): void {
    this.output.directive('.cc_top', `${symbol}.debug`, symbol);
    this.write(entry);
    this.output.directive('.cc_bottom', `${symbol}.debug`);
  }

  private writeValue(form: keyof typeof forms, value: Expression): void {
    const names = { data2: '.short', flag: '.byte', sdata: '.sleb128', udata: '.uleb128', string: '.asciiz' } as const;
    // The one block is a location: its length, and the operation that gives an address.
    if (form === 'block') this.output.directive('.byte', 5, OPERATION_ADDRESS);
    const operand: Argument = form === 'string' ? quotedText(value as string) : value;
    this.output.directive(form in names ? names[form as keyof typeof names] : '.word', operand);
  }
}

function functionEntry(writer: UnitWriter, fn: IrFunction, info: DebugInfo): Entry {
  const source = info.functions.get(fn.name);
  const named = source ? writer.named(source) : { name: fn.name, ...writer.place(fn.span) };
  return {
    tag: 'function',
    values: { ...named, external: +(fn.linkage === 'external'), prototyped: 1, start: fn.name, end: endLabel(fn) },
    children: source?.parameters.map((parameter) => ({ tag: 'parameter', values: writer.named(parameter) })) ?? [],
  };
}

function variableEntry(writer: UnitWriter, { name, linkage }: Global, source: DebugName): Entry {
  return { tag: 'variable', values: { ...writer.named(source), external: +(linkage === 'external'), location: name } };
}

export function writeDebugInformation(output: Output, module: Module, functions: readonly IrFunction[]): void {
  const info = module.describe?.() ?? { functions: new Map(), variables: new Map() };
  const writer = new UnitWriter(output);
  const entries = functions.map((fn): [string, Entry] => [fn.name, functionEntry(writer, fn, info)]);
  for (const global of module.globals) {
    const source = info.variables.get(global.name);
    if (source) entries.push([global.name, variableEntry(writer, global, source)]);
  }

  output.add(comment());
  output.enter('.debug_line');
  output.add(label('.Ldebug.lines'));
  output.enter('.debug_info');
  output.add(label(UNIT));
  output.directive('.word', binary('-', binary('-', '.Ldebug.end', UNIT), 4));
  output.directive('.short', 3);
  output.directive('.word', '.Ldebug.abbreviations');
  output.directive('.byte', 4);
  const { directory } = output.options;
  const values = { producer: 'xcc', language: LANGUAGE_C99, name: module.path, directory, lines: '.Ldebug.lines' };
  writer.write({ tag: 'unit', values }, true);
  // The types come first, so that their offsets do not depend on what the linker keeps.
  for (const [type, name] of writer.types) {
    output.add(label(name));
    writer.write(writer.typeEntry(type));
  }
  for (const [symbol, entry] of entries) writer.writeFor(symbol, entry);
  output.directive('.byte', 0);
  output.add(label('.Ldebug.end'));

  output.enter('.debug_abbrev');
  output.add(label('.Ldebug.abbreviations'));
  for (const { number, operands } of writer.abbreviations.values()) output.directive('.uleb128', number, ...operands);
  output.directive('.byte', 0);
}
