// Alias analysis: whether two accesses may touch the same byte, and what any instruction may do to a location.
//
// Different objects never overlap, and XC promises that what a reference parameter changes has no other
// name. Within one object, constant offsets, strides and the ranges of indices tell accesses apart. Where another
// thread may take over, which is at anything observable, only private slots and constants are safe.

import { isObservable } from '../../ir/effects';
import type { AnyNode, NodeOf, Value } from '../../ir/ir';
import type { Interval } from '../ranges/intervals';
import { immediate } from '../scalar/bits';
import type { Unit } from '../unit';
import { addressUses, baseOf, Use, useOf } from './address-uses';
import { neverChanges } from './constants';

/** `size` bytes at `base + constant` plus each of `indices` times its scale. */
export interface Location {
  readonly base: Value;
  readonly constant: number;
  readonly indices: readonly Value[];
  readonly scales: readonly number[];
  /** Infinity for an unknown part of the object. */
  readonly size: number;
  /** The distance from `base`, if there are indices and it is known. */
  readonly distance: Interval | undefined;
}

export type MemoryAccess = NodeOf<'load' | 'store'>;

const gcd = (a: number, b: number): number => (b ? gcd(b, a % b) : Math.abs(a));
export const strideOf = (scales: readonly number[]): number => scales.reduce(gcd, 0);
const isSmall = (number: number | undefined): number is number => number !== undefined && Math.abs(number) < 0x10000;

export function decompose(address: Value, size: number, distance: Interval | undefined): Location {
  const indices: Value[] = [];
  const scales: number[] = [];
  let constant = 0;
  for (; address.op === 'offset'; address = address.args[0]) {
    let index = address.args[1];
    let scale = 1;
    while ((index.op === 'add' || index.op === 'shl' || index.op === 'mul') && isSmall(scale)) {
      const operand = immediate(index);
      if (!isSmall(operand) || operand === 0 || (index.op === 'shl' && operand >>> 0 > 15)) break;
      if (index.op === 'add') constant += scale * operand;
      else scale *= index.op === 'mul' ? operand : 1 << operand;
      index = index.args[0];
    }
    if (index.op === 'constant') constant += Math.imul(scale, index.data);
    else {
      indices.push(index);
      scales.push(scale);
    }
  }
  return { base: address, constant: constant | 0, indices, scales, size, distance };
}

function sameIndices(a: Location, b: Location): boolean {
  if (a.indices.length !== b.indices.length) return false;
  return a.indices.every(
    (index, position) => index === b.indices[position] && a.scales[position] === b.scales[position],
  );
}

export function sameLocation(a: Location, b: Location): boolean {
  return a.base === b.base && a.constant === b.constant && a.size === b.size && sameIndices(a, b);
}

function distanceOf({ indices, distance, constant }: Location): Interval | undefined {
  return indices.length ? distance : { low: constant, high: constant };
}

function overlapInObject(a: Location, b: Location): boolean {
  if (a.size === Infinity || b.size === Infinity) return true;
  const gap = b.constant - a.constant;
  if (sameIndices(a, b)) return gap < a.size && -gap < b.size;
  const stride = gcd(strideOf(a.scales), strideOf(b.scales));
  const phase = ((gap % stride) + stride) % stride;
  if (phase >= a.size && phase + b.size <= stride) return false;
  const first = distanceOf(a);
  const second = distanceOf(b);
  return !first || !second || (second.low < first.high + a.size && first.low < second.high + b.size);
}

/** The leaf that a pointer walks through, if it starts from one and only steps on; otherwise the pointer. */
function objectOf(base: Value): Value {
  if (base.op !== 'phi' || base.args.length !== 2) return base;
  const first = baseOf(base.args[0]);
  const second = baseOf(base.args[1]);
  const start = first === base || first === second ? second : second === base ? first : base;
  return start.block ? base : start;
}

/** Holds for the function as it was when this was made, and while accesses are only moved or removed. */
export class Aliases {
  private readonly uses: number[];

  constructor(private readonly unit: Unit) {
    this.uses = addressUses(unit.fn, unit.program);
  }

  locate(access: MemoryAccess): Location {
    const [address] = access.args;
    const known = this.unit.facts.ranges.get(access);
    // A pointer may since have turned out to lie within another object.
    return decompose(address, access.data.width, known && known.base === baseOf(address) ? known.range : undefined);
  }

  /** The memory that a `copy`, `clear` or call reaches through operand number `index`. */
  private operand({ op, args }: AnyNode, index: number): Location {
    const size = args[args.length - 1];
    return decompose(args[index], op !== 'call' && size.op === 'constant' ? size.data >>> 0 : Infinity, undefined);
  }

  /** Every kind of `Use` made of a slot or parameter, or anywhere in the program of a symbol. */
  usesOf(object: Value): number {
    const local = object.id < this.uses.length ? this.uses[object.id] : Use.any;
    if (object.op === 'symbol') return local | (this.unit.program.globalUses.get(object.data) ?? Use.any);
    return object.op === 'slot' || object.op === 'parameter' ? local : Use.any;
  }

  isExclusive(object: Value): boolean {
    return object.op === 'parameter' && this.unit.fn.parameters[object.data].exclusive;
  }

  isConstant({ base }: Location): boolean {
    const object = objectOf(base);
    return object.op === 'symbol' && neverChanges(this.unit.program, object.data);
  }

  mayOverlap(a: Location, b: Location): boolean {
    if (a.base === b.base) return overlapInObject(a, b);
    const first = objectOf(a.base);
    const second = objectOf(b.base);
    return first === second || (this.mayPointInto(first, second) && this.mayPointInto(second, first));
  }

  /** Whether what is known of `object` allows the different base `pointer` to lead into it. */
  private mayPointInto(pointer: Value, object: Value): boolean {
    if (object.op === 'symbol') return pointer.op !== 'symbol' && (this.usesOf(object) & (Use.escape | Use.lend)) !== 0;
    // An unsafe pointer is bound by no promise.
    if (this.isExclusive(object)) return pointer.op !== 'slot' && pointer.op !== 'symbol' && !this.isExclusive(pointer);
    if (object.op !== 'slot') return true;
    const isComputed = pointer.op !== 'slot' && pointer.op !== 'symbol' && pointer.op !== 'parameter';
    return isComputed && (this.usesOf(object) & Use.escape) !== 0;
  }

  /** Whether the node may read (`Use.read`) or write (`Use.write`) the location. */
  may(use: number, node: AnyNode, location: Location): boolean {
    if (node.op === 'call') return this.callMay(use, node, location);
    if (isObservable(node)) return this.isShared(use, location);
    switch (node.op) {
      case 'load':
      case 'store':
        return (use & useOf(this.unit.program, node, 0)) !== 0 && this.mayOverlap(this.locate(node), location);
      case 'copy':
      case 'clear':
        if (use & Use.write && this.mayOverlap(this.operand(node, 0), location)) return true;
        return node.op === 'copy' && (use & Use.read) !== 0 && this.mayOverlap(this.operand(node, 1), location);
      default:
        return false;
    }
  }

  private isShared(use: number, location: Location): boolean {
    const object = objectOf(location.base);
    if (object.op === 'slot') return (this.usesOf(object) & Use.escape) !== 0;
    return use !== Use.write || !this.isConstant(location);
  }

  private callMay(use: number, call: NodeOf<'call'>, location: Location): boolean {
    const { program } = this.unit;
    const summary = program.summaryOf(call.data.callee);
    if (summary.opaque && this.isShared(use, location)) return true;
    if (use === Use.write && this.isConstant(location)) return false;
    for (let index = 0; index < call.args.length; index++)
      if (useOf(program, call, index) & use && this.mayOverlap(this.operand(call, index), location)) return true;
    const object = objectOf(location.base);
    if (object.op === 'symbol') return ((summary.globals.get(object.data) ?? 0) & use) !== 0;
    if (object.op === 'slot' || this.isExclusive(object)) return false;
    for (const used of summary.globals.values()) if (used & use) return true;
    return false;
  }

  /** Whether a load of the location can neither trap nor leave its object, wherever it stands. */
  isAlwaysValid({ base, constant, indices, size }: Location): boolean {
    if (indices.length || constant < 0 || constant % size) return false;
    if (base.op === 'slot') return constant + size <= base.data.size;
    if (base.op === 'parameter') return constant + size <= (this.unit.fn.parameters[base.data].validBytes ?? 0);
    return base.op === 'symbol' && constant + size <= (this.unit.program.globals.get(base.data)?.size ?? size);
  }
}
