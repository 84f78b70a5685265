// Finds the values that one instruction can make anywhere: numbers, addresses, arguments on the stack and words that
// never change. The allocator keeps these in registers while there is room, and otherwise makes them again.

import { binary, type Expression } from '../../asm/statement';
import type { Global, Leaf, Slot, Value } from '../../ir/ir';
import { bitPositions } from '../../isa/forms';
import { type Area, type Code, type Immediate, inFrame, type Recipe } from '../code';
import { linkExpression } from '../link-expressions';
import { ARGUMENT_REGISTERS } from '../registers';

/** What the module says of the names that it uses. */
export interface Symbols {
  /** Where each name lives. Others, which only the linker knows, are reached through the constant pool. */
  readonly regions: ReadonlyMap<string, 'code' | 'dp' | 'cp'>;
  readonly globals: ReadonlyMap<string, Global>;
}

export const isBitPosition = (bits: number): boolean => bitPositions.includes(bits);

/** `n` if the value is a mask of the low `n` bits, otherwise 0. */
export const maskWidth = (value: number): number => ((value & (value + 1)) === 0 ? 32 - Math.clz32(value) : 0);

export function numberRecipe(value: number): Recipe {
  if (value >>> 0 < 64) return { op: 'LDC', immediate: value };
  if (isBitPosition(maskWidth(value))) return { op: 'MKMSKI', immediate: maskWidth(value) };
  return value >>> 0 <= 0xffff ? { op: 'LDC', immediate: value } : fromPool(value);
}

export const fromPool = (value: Expression): Recipe => ({ op: 'LDWCP', immediate: { kind: 'pool', value } });

export const needsPool = (value: number): boolean => numberRecipe(value).op === 'LDWCP';

/** An address as a value plus a number of bytes. */
interface Displaced {
  readonly base: Value;
  readonly bytes: number;
}

export function displacement(address: Value): Displaced {
  let base = address;
  let bytes = 0;
  while (base.op === 'offset' && base.args[1].op === 'constant') {
    bytes = (bytes + base.args[1].data) | 0;
    base = base.args[0];
  }
  return { base, bytes };
}

export const isStatic = (value: Value): value is Leaf =>
  value.op === 'symbol' || value.op === 'slot' || value.op === 'variadics';

const plus = (name: string, bytes: number): Expression =>
  bytes ? binary(bytes < 0 ? '-' : '+', name, Math.abs(bytes)) : name;

const opcodes = {
  sp: { address: 'LDAWSP', load: 'LDWSP' },
  dp: { address: 'LDAWDP', load: 'LDWDP' },
  cp: { address: 'LDAWCP', load: 'LDWCP' },
} as const;

/** A word that an instruction can name relative to `sp`, `dp` or `cp`. */
interface StaticWord {
  readonly pointer: keyof typeof opcodes;
  readonly immediate: Immediate;
}

export const loadOf = ({ pointer, immediate }: StaticWord): Recipe => ({ op: opcodes[pointer].load, immediate });

export class Recipes {
  private readonly areas = new Map<Slot, Area>();

  constructor(
    private readonly code: Code,
    private readonly symbols: Symbols,
  ) {}

  /** Undefined if the word is misaligned, or may lie below the register that it would be reached from. */
  wordAt(base: Value, bytes: number): StaticWord | undefined {
    if (bytes & 3 || bytes >>> 0 > 0xffff) return undefined;
    switch (base.op) {
      case 'symbol': {
        const pointer = this.symbols.regions.get(base.data);
        return pointer && pointer !== 'code' ? { pointer, immediate: plus(base.data, bytes) } : undefined;
      }
      case 'slot':
        return { pointer: 'sp', immediate: inFrame(this.areaOf(base.data), bytes / 4) };
      case 'variadics':
        return { pointer: 'sp', immediate: this.argument(this.code.fn.parameters.length + bytes / 4) };
      default:
        return undefined;
    }
  }

  addressOf(base: Value, bytes: number): Recipe | undefined {
    const word = this.wordAt(base, bytes);
    if (word) return { op: opcodes[word.pointer].address, immediate: word.immediate };
    if (base.op !== 'symbol') return undefined;
    const isCode = this.symbols.regions.get(base.data) === 'code';
    return isCode && !bytes ? { op: 'LDAPF', immediate: base.data } : fromPool(plus(base.data, bytes));
  }

  of(value: Value): Recipe | undefined {
    switch (value.op) {
      case 'constant':
        return numberRecipe(value.data);
      case 'undefined':
        return numberRecipe(0);
      case 'linkValue':
        return { op: 'LDC', immediate: value.data };
      case 'parameter':
        return value.data < ARGUMENT_REGISTERS.length
          ? undefined
          : { op: 'LDWSP', immediate: this.argument(value.data) };
      case 'symbol':
      case 'slot':
      case 'variadics':
      case 'offset': {
        const { base, bytes } = displacement(value);
        return this.addressOf(base, bytes);
      }
      case 'load': {
        if (value.data.width !== 4 || value.data.mode === 'volatile') return undefined;
        const { base, bytes } = displacement(value.args[0]);
        if (base.op !== 'symbol') return undefined;
        const word = this.wordAt(base, bytes);
        return word && (value.data.mode === 'invariant' || word.pointer === 'cp') ? loadOf(word) : undefined;
      }
      default:
        return undefined;
    }
  }

  /** Whether a global is so small, and ours, that the rest of its word is known to be zero. */
  fillsWord(base: Value, width: number): boolean {
    const global = base.op === 'symbol' ? this.symbols.globals.get(base.data) : undefined;
    return global?.size === width && global.kind !== 'string';
  }

  /** A variadic function stores its register arguments just below the others, so those have a place too. */
  private argument(index: number): Immediate {
    return inFrame(this.code.incoming, index - ARGUMENT_REGISTERS.length);
  }

  private areaOf(slot: Slot): Area {
    let area = this.areas.get(slot);
    if (!area) {
      const linkWords = slot.linkWords && linkExpression(slot.linkWords, this.code.linkSets);
      area = { kind: 'slot', words: Math.ceil(slot.size / 4), linkWords, lifetime: slot.lifetime };
      this.areas.set(slot, area);
    }
    return area;
  }
}
