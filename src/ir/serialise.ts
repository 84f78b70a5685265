// Stores a module as compact JSON, which is how the interpreter gets the library's IR.
//
// The text is read only by the build that wrote it. Positions keep their file and line, but not the source text.

import { locate } from '../source/lines';
import { sourceFile } from '../source/span';
import type { Span } from '../source/span';
import type {
  AnyNode,
  Block,
  Global,
  Instruction,
  IrFunction,
  Leaf,
  Module,
  Phi,
  Select,
  Terminator,
  Value,
} from './ir';
import type { Declaration } from './ir';
import { createBlock, createNode } from './nodes';
import { forEachNode } from './uses';

/** `[op, data, position, ...operands]`. Operands count the function's leaves and then its nodes, in order. */
type StoredNode = [number, number, number, ...number[]];
type StoredBlock = [successors: number[], predecessors: number[], phis: number, nodes: StoredNode[]];

interface StoredFunction extends Omit<IrFunction, 'blocks' | 'leaves'> {
  readonly leaves: [key: string | number | null, op: Leaf['op'], data: unknown][];
  readonly blocks: StoredBlock[];
}

interface StoredModule extends Omit<Module, 'functions' | 'globals' | 'declarations'> {
  readonly functions: StoredFunction[];
  readonly globals: (Omit<Global, 'bytes'> & { readonly bytes: number[] | undefined })[];
  readonly declarations: [string, Declaration][];
  /** Operation names and the data of nodes. */
  readonly shared: unknown[];
}

/** Gives equal keys the same number. */
class Numbering<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<unknown, number>();

  of(item: Item, key: unknown = item): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.items.push(item) - 1);
    return this.numbers.get(key)!;
  }
}

/** A position is `line * filesPerModule + file`, or 0 for none. */
const filesPerModule = 1024;

export function serialiseModule(module: Module): string {
  const paths = new Numbering<string>();
  const lineCounts: number[] = [];
  const position = (span: Span | undefined): number => {
    if (!span) return 0;
    const { path, line } = locate(span);
    const file = paths.of(path);
    lineCounts[file] = Math.max(lineCounts[file] ?? 0, line);
    return line * filesPerModule + file;
  };
  const stringify = (value: unknown): string =>
    JSON.stringify(value, (key, member: unknown) => (key === 'span' ? position(member as Span | undefined) : member));

  const shared = new Numbering<unknown>();
  const share = (value: unknown): number => (value === undefined ? -1 : shared.of(value, stringify(value)));
  const dataOf = (node: AnyNode): number => {
    if (node.op === 'dispatch') return shared.of(node.data);
    return share(node.op === 'vector' ? [shared.of(node.data.select), node.data.index] : node.data);
  };

  const storeFunction = (fn: IrFunction): StoredFunction => {
    const values = new Numbering<AnyNode>();
    const blocks = new Numbering<Block>();
    for (const leaf of fn.leaves.values()) values.of(leaf);
    forEachNode(fn, (node) => values.of(node));
    for (const block of fn.blocks) blocks.of(block);
    const storeNode = (node: AnyNode): StoredNode => [
      share(node.op),
      dataOf(node),
      position(node.span),
      ...node.args.map((value) => values.of(value)),
    ];
    return {
      ...fn,
      leaves: Array.from(fn.leaves, ([key, { op, data }]) => [typeof key === 'object' ? null : key, op, data]),
      blocks: fn.blocks.map(({ successors, predecessors, phis, instructions, terminator }) => [
        successors.map((block) => blocks.of(block)),
        predecessors.map((block) => blocks.of(block)),
        phis.length,
        [...phis, ...instructions, terminator].map(storeNode),
      ]),
    };
  };

  const stored: StoredModule = {
    ...module,
    functions: module.functions.map(storeFunction),
    globals: module.globals.map((global) => ({ ...global, bytes: global.bytes && Array.from(global.bytes) })),
    declarations: [...module.declarations].map(([name, { kind, typeString }]) => [name, { kind, typeString }]),
    shared: shared.items,
  };
  const body = stringify(stored);
  return `${JSON.stringify(paths.items.map((path, file) => [path, lineCounts[file]]))}\n${body}`;
}

export function deserialiseModule(text: string): Module {
  const [head, body] = text.split('\n');
  // A text of empty lines stands in for each file, so that an offset is a line.
  const files = (JSON.parse(head) as [string, number][]).map(([path, lines]) => sourceFile(path, '\n'.repeat(lines)));
  const spanAt = (position: number): Span | undefined => {
    const start = Math.floor(position / filesPerModule) - 1;
    return position ? { file: files[position % filesPerModule], start, end: start } : undefined;
  };
  const restoreSpans = (value: unknown): void => {
    if (typeof value !== 'object' || value === null) return;
    for (const [key, member] of Object.entries(value)) {
      if (key === 'span') (value as { span: unknown }).span = spanAt(member as number);
      else if (key !== 'blocks' && key !== 'bytes') restoreSpans(member);
    }
  };
  const stored = JSON.parse(body) as StoredModule;
  restoreSpans(stored);
  const { shared, ...rest } = stored;

  const loadFunction = (source: StoredFunction): IrFunction => {
    const fn: IrFunction = { ...source, blocks: [], leaves: new Map(), valueCount: 0, blockCount: 0 };
    const values: AnyNode[] = source.leaves.map(([key, op, data]) => {
      const leaf = createNode(fn, op, [], (data ?? undefined) as never, undefined, undefined) as Leaf;
      fn.leaves.set(leaf.op === 'slot' ? leaf.data : key!, leaf);
      return leaf;
    });
    fn.blocks = source.blocks.map(() => createBlock(fn));
    source.blocks.forEach(([successors, predecessors, phiCount, storedNodes], index) => {
      const block = fn.blocks[index];
      block.successors = successors.map((number) => fn.blocks[number]);
      block.predecessors = predecessors.map((number) => fn.blocks[number]);
      const nodes = storedNodes.map(([opNumber, dataNumber, position]): AnyNode => {
        const op = shared[opNumber] as AnyNode['op'];
        let data = shared[dataNumber];
        if (op === 'vector') data = { select: shared[(data as number[])[0]] as Select, index: (data as number[])[1] };
        return createNode(fn, op, [], data as never, block, spanAt(position));
      });
      for (const node of nodes) values.push(node);
      block.terminator = nodes.pop() as Terminator;
      block.phis = nodes.slice(0, phiCount) as Phi[];
      block.instructions = nodes.slice(phiCount) as Instruction[];
    });
    let next = source.leaves.length;
    for (const block of source.blocks)
      for (const node of block[3]) values[next++].args = node.slice(3).map((number) => values[number] as Value);
    return fn;
  };

  return {
    ...rest,
    functions: stored.functions.map(loadFunction),
    globals: stored.globals.map((global) => ({ ...global, bytes: global.bytes && Uint8Array.from(global.bytes) })),
    declarations: new Map(stored.declarations),
  };
}
