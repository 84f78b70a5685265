// Chooses addressing modes for loads and stores, and expands block copies.
//
// A word can be named relative to sp, dp or cp, or as a register plus a small number or a scaled index. Bytes and
// halfwords have only the indexed form.

import type { NodeOf, Value } from '../../ir/ir';
import type { Opcode } from '../../isa/table';
import type { Immediate } from '../code';
import { numberOf, overwritesFirst, SMALL, unscaled } from './arithmetic';
import { callHelper } from './calls';
import { displacement, isStatic, loadOf } from './recipes';
import type { Selector } from './selector';

const indexedOpcodes = { 1: ['LD8U', 'ST8'], 2: ['LD16S', 'ST16'], 4: ['LDW', 'STW'] } as const;

type Width = keyof typeof indexedOpcodes;

/** The operands of a load or store but for its data, with the instruction for each direction. */
interface Mode {
  readonly opcodes: readonly [load: Opcode, store: Opcode];
  readonly uses: number[];
  readonly immediate?: Immediate;
}

function atElement(selector: Selector, base: number, element: number, width: Width): Mode {
  if (width === 4 && element >>> 0 <= SMALL) return { opcodes: ['LDWI', 'STWI'], uses: [base], immediate: element };
  return { opcodes: indexedOpcodes[width], uses: [base, selector.number(element)] };
}

function staticMode(selector: Selector, base: Value, bytes: number, width: Width, writes: boolean): Mode | undefined {
  const word = width === 4 ? selector.recipes.wordAt(base, bytes) : undefined;
  if (word && !(writes && word.pointer === 'cp'))
    return {
      opcodes: [loadOf(word).op, word.pointer === 'sp' ? 'STWSP' : 'STWDP'],
      uses: [],
      immediate: word.immediate,
    };
  if (bytes % width) return undefined;
  return atElement(selector, selector.use(base), bytes / width, width);
}

/** Moves the constant of `table[i + c]` into the table's address, which costs nothing at run time. */
function indexedMode(selector: Selector, base: Value, index: Value, width: Width): Mode {
  const opcodes = indexedOpcodes[width];
  const start = displacement(base);
  if (index.op === 'add' && index.args[1].op === 'constant' && selector.owns(index) && selector.code.goal === 'speed') {
    const moved = selector.address(start.base, (start.bytes + index.args[1].data * width) | 0);
    if (moved !== undefined) return { opcodes, uses: [moved, selector.use(index.args[0])] };
  }
  return { opcodes, uses: [selector.use(base), selector.use(index)] };
}

/** The mode for `extra` bytes beyond an address. */
function addressMode(selector: Selector, address: Value, extra: number, width: Width, writes: boolean): Mode {
  const { base, bytes } = displacement(address);
  const total = (bytes + extra) | 0;
  const mode = isStatic(base) ? staticMode(selector, base, total, width, writes) : undefined;
  if (mode) return mode;
  // An address that is computed anyway is used as it stands, which lets its operands die sooner.
  const isComputed = address.op !== 'offset' || selector.isNeeded(address);
  if (base !== address && total % width === 0 && !(isComputed && width === 4))
    return atElement(selector, selector.use(base), total / width, width);
  if (address.op === 'offset' && base === address && !extra && (width !== 4 || selector.isNear(address))) {
    const index = width === 1 ? address.args[1] : unscaled(address.args[1], width >> 1);
    if (index && !(isComputed && width === 4)) return indexedMode(selector, address.args[0], index, width);
  }
  return atElement(selector, selector.use(address), extra / width, width);
}

export function selectLoad(selector: Selector, node: NodeOf<'load'>): void {
  const { width, signed, mode: access } = node.data;
  const result = selector.define(node);
  const isPadded = width < 4 && !signed && selector.recipes.fillsWord(node.args[0], width);
  const mode = addressMode(selector, node.args[0], 0, isPadded ? 4 : width, false);
  // The instructions extend bytes with zeros and halfwords with their sign.
  const isExtended = width === 4 || isPadded || signed === (width === 2);
  const loaded = isExtended ? result : selector.temporary();
  const step = selector.emit(mode.opcodes[0], [loaded], mode.uses, mode.immediate);
  if (access === 'volatile') step.node = node;
  if (!isExtended) selector.emit(signed ? 'SEXTI' : 'ZEXTI', [result], [loaded], 8 * width, overwritesFirst);
}

export function selectStore(selector: Selector, node: NodeOf<'store'>): void {
  const mode = addressMode(selector, node.args[0], 0, node.data.width, true);
  const step = selector.emit(mode.opcodes[1], [], [selector.use(node.args[1]), ...mode.uses], mode.immediate);
  if (node.data.mode === 'volatile') step.node = node;
}

/** The most loads and stores that are worth writing out in place of a call. */
const INLINE_ACCESSES = { quick: 8, size: 5, speed: 24 };

/** Copies or clears a block. */
export function selectBlockOperation(selector: Selector, node: NodeOf<'copy' | 'clear'>): void {
  const [target, source, length] = node.op === 'copy' ? node.args : [node.args[0], undefined, node.args[1]];
  const size = (numberOf(length) ?? -1) >>> 0;
  const widest = Math.min(node.data, 4) as Width;
  // A narrow access also needs its index in a register.
  const accesses = (size / widest) * (source ? 2 : 1) * (widest === 4 ? 1 : 1.5);
  if (accesses > INLINE_ACCESSES[selector.code.goal]) {
    const second = source ? selector.pass(source) : selector.number(0);
    return callHelper(selector, source ? 'memcpy' : 'memset', [selector.pass(target), second, selector.pass(length)]);
  }
  for (let done = 0, width = widest; done < size; done += width) {
    while (width > size - done) width /= 2;
    const from = source && addressMode(selector, source, done, width, false);
    const data = from ? selector.compute(from.opcodes[0], from.uses, from.immediate) : selector.number(0);
    const to = addressMode(selector, target, done, width, true);
    selector.emit(to.opcodes[1], [], [data, ...to.uses], to.immediate);
  }
}
