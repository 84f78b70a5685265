// Works out which bytes of which objects an lvalue can stand for.
//
// A reference parameter, and what a pointer parameter points to, is an object of its own: every call is checked so that
// it overlaps nothing else. A local reference stands for what it is bound to. A local pointer may point to anything that
// is assigned to it, or to its array, anywhere in its function. Any other pointer in memory is its object's only owner,
// and stands for it.

import type { Expression, Statement, Variable } from '../../sema/tree';
import { isAliasPointer, isSafePointer, isUnsafeResource, referent } from '../../sema/type-relations';
import { innermost, sizeOf, type Type } from '../../sema/types';
import { enclosingArray } from '../../sema/walk';
import { unbounded, type Datum, type Region } from '../summary';
import { bindingsIn } from './bindings';
import { extentOf } from './types';

export interface Place extends Region {
  readonly datum: Storage;
  /** `exact`: just these bytes. `lane`: just the lane of some element. `part`: somewhere in it. `vague`: perhaps nowhere. */
  readonly precision: 'exact' | 'lane' | 'part' | 'vague';
}

export interface Storage extends Datum {
  readonly variable: Variable | undefined;
  /**
   * `view` is what a local pointer points to, as seen through that pointer; the real objects are accessed as well.
   * `unknown` is behind an alias pointer from another function, and may overlap anything.
   */
  readonly nature: 'variable' | 'pointee' | 'view' | 'unknown';
}

function storageOf(variable: Variable): Storage {
  const { name, storage, linkage, tile } = variable;
  const lasting = linkage === 'external' ? 'external' : 'internal';
  return { name, storage: storage === 'static' ? lasting : 'automatic', tile, variable, nature: 'variable' };
}

const placeIn = (datum: Storage, end: number): Place => ({ datum, start: 0, end, lane: undefined, precision: 'exact' });

const vaguely = (place: Place): Place => ({ ...place, precision: 'vague' });

function narrow(place: Place, offset: number, size: number): Place {
  const { datum, start, end, lane, precision } = place;
  if (precision === 'exact')
    return { datum, start: start + offset, end: Math.min(start + offset + size, unbounded), lane, precision };
  if (precision !== 'lane' || !lane) return place;
  const from = lane.start + offset;
  return { datum, start, end, lane: { stride: lane.stride, start: from, end: from + size }, precision };
}

function element(place: Place, index: number | undefined, stride: number): Place {
  if (index !== undefined && index >= 0 && place.start + index * stride < place.end)
    return narrow(place, index * stride, stride);
  if (place.precision === 'exact') return { ...place, lane: { stride, start: 0, end: stride }, precision: 'lane' };
  return place.precision === 'lane' ? { ...place, precision: 'part' } : place;
}

const constantOf = (expression: Expression): number | undefined =>
  expression.kind === 'integer' ? Number(expression.value) : undefined;

/** The pointer at the start of `p + i - j`. */
function baseOf(pointer: Expression): Expression {
  while (pointer.kind === 'binary') pointer = pointer.left;
  return pointer;
}

/** The variable that a pointer value comes from, and how many elements it lies beyond it if that is constant. */
function originOf(
  pointer: Expression,
): { readonly variable: Variable; readonly index: number | undefined } | undefined {
  if (pointer.kind === 'variable') return { variable: pointer.variable, index: 0 };
  if (pointer.kind === 'convert') return isSafePointer(pointer.operand.type) ? originOf(pointer.operand) : undefined;
  const inner = pointer.kind === 'binary' ? baseOf(pointer) : pointer.kind === 'update' ? pointer.target : undefined;
  const origin = inner && originOf(inner);
  if (!origin) return undefined;
  const simple = pointer.kind === 'binary' && pointer.operator === '+' && pointer.left.kind === 'variable';
  return { variable: origin.variable, index: simple ? constantOf(pointer.right) : undefined };
}

/** The places of one function. `statics` is shared by the whole unit. */
export class Places {
  private readonly automatics = new Map<Variable, Storage>();
  private readonly pointees = new Map<Variable, Storage>();
  private readonly elsewhere: Storage = {
    name: 'result',
    storage: 'automatic',
    variable: undefined,
    nature: 'unknown',
  };
  /** For each local reference or pointer, the places that it is given. Found when one is first met. */
  private given: Map<Variable, Place[]> | undefined;

  constructor(
    private readonly statics: Map<Variable, Storage>,
    private readonly body: Statement | undefined,
  ) {}

  of(lvalue: Expression): Place[] {
    switch (lvalue.kind) {
      case 'variable': {
        const { variable } = lvalue;
        // Programs hand resources to other threads in unsafe variables, on their own responsibility.
        if (isUnsafeResource(innermost(variable.type))) return [];
        const bound =
          variable.type.kind === 'reference' && variable.storage === 'automatic' && this.flows().get(variable);
        return bound || [placeIn(this.storage(variable), extentOf(referent(variable.type)))];
      }
      case 'index': {
        // Where a row lies is not known if its length is a parameter.
        const stride = extentOf(lvalue.type);
        const index = stride === unbounded ? undefined : constantOf(lvalue.index);
        return this.of(lvalue.base).map((place) => element(place, index, stride));
      }
      case 'member':
        return this.of(lvalue.base).map((place) => narrow(place, lvalue.member.offset, extentOf(lvalue.type)));
      case 'reinterpret': {
        const size = sizeOf(lvalue.type);
        return this.of(lvalue.operand).map((place) => (size ? narrow(place, 0, size) : place));
      }
      case 'conditional':
        return [...this.of(lvalue.whenTrue), ...this.of(lvalue.whenFalse)].map((place) => ({
          ...place,
          precision: 'part',
        }));
      case 'dereference':
        return this.behind(lvalue.operand, extentOf(lvalue.type));
      default:
        return [];
    }
  }

  /** All that can be reached from a pointer value, which keeps the bounds of the array that it was made from. */
  reachOf(pointer: Expression): Place[] {
    const targets = this.targetsOf(pointer);
    const view = this.viewOf(pointer);
    const real = targets.length > 1 ? targets.map(vaguely) : targets;
    return view?.nature === 'view' ? [placeIn(view, unbounded), ...real] : real;
  }

  storage(variable: Variable): Storage {
    const known = variable.storage === 'static' ? this.statics : this.automatics;
    let storage = known.get(variable);
    if (!storage) known.set(variable, (storage = storageOf(variable)));
    return storage;
  }

  private behind(pointer: Expression, size: number): Place[] {
    const view = this.viewOf(pointer);
    const targets = this.targetsOf(pointer).filter(({ datum }) => datum !== view);
    const isWhole = ({ start, end }: Place): boolean => targets.length === 1 && end - start === size;
    const places = targets.map((place) => (isWhole(place) ? place : vaguely(place)));
    return view ? [element(placeIn(view, unbounded), originOf(pointer)?.index, size), ...places] : places;
  }

  private viewOf(pointer: Expression): Storage | undefined {
    const variable = isSafePointer(pointer.type) ? originOf(pointer)?.variable : undefined;
    return variable && variable.storage !== 'static' && variable.type.kind === 'pointer'
      ? this.pointee(variable)
      : undefined;
  }

  private pointee(pointer: Variable): Storage {
    let storage = this.pointees.get(pointer);
    if (!storage) {
      const safety = pointer.type.kind === 'pointer' && pointer.type.safety;
      const borrows = pointer.storage === 'automatic' && this.flows().has(pointer);
      const nature = borrows ? 'view' : safety === 'alias' ? 'unknown' : 'pointee';
      storage = {
        name: `*${pointer.name}`,
        storage: 'automatic',
        variable: pointer,
        nature,
      };
      this.pointees.set(pointer, storage);
    }
    return storage;
  }

  /** The objects that a pointer value may point into. */
  targetsOf(pointer: Expression): Place[] {
    if (!isSafePointer(pointer.type)) return [];
    switch (pointer.kind) {
      case 'address':
        return this.enclosing(pointer.operand, pointer.type);
      case 'convert':
        return this.targetsOf(pointer.operand);
      case 'binary':
        return this.targetsOf(baseOf(pointer));
      case 'assign':
      case 'update':
        return this.targetsOf(pointer.target);
      case 'conditional':
        return [...this.targetsOf(pointer.whenTrue), ...this.targetsOf(pointer.whenFalse)];
      case 'call':
      case 'methodCall': {
        if (pointer.type.kind === 'pointer' && pointer.type.safety === 'movable') return [];
        const { parameters } = pointer.kind === 'call' ? pointer.callee.type : pointer.method.type;
        const passed = pointer.args.flatMap((argument, i) =>
          parameters.at(i)?.kind === 'reference' && !isAliasPointer(argument.type)
            ? this.of(argument)
            : this.targetsOf(argument),
        );
        return [...passed, placeIn(this.elsewhere, unbounded)].map(vaguely);
      }
      default: {
        const own = pointer.kind === 'variable' ? this.viewOf(pointer) : undefined;
        if (!own) {
          const holders = this.of(pointer);
          const held = isAliasPointer(pointer.type)
            ? holders.flatMap(({ datum }) => (datum.variable && this.flows().get(datum.variable)) ?? [])
            : [];
          return [...holders, ...held].map(vaguely);
        }
        const given = this.flows().get(own.variable!) ?? [];
        return own.nature === 'view' ? given : [placeIn(own, unbounded), ...given];
      }
    }
  }

  /** What a pointer to an lvalue can reach. */
  private enclosing(lvalue: Expression, pointer: Type): Place[] {
    if (lvalue.kind === 'dereference') return this.targetsOf(lvalue.operand);
    return this.of(enclosingArray(lvalue, pointer) ?? lvalue).filter(({ datum }) => datum.nature !== 'view');
  }

  private flows(): Map<Variable, Place[]> {
    if (this.given) return this.given;
    const given = (this.given = new Map<Variable, Place[]>());
    const bindings = this.body ? bindingsIn(this.body) : [];
    for (const { variable } of bindings) given.set(variable, []);
    const same = (a: Place, b: Place): boolean => a.datum === b.datum && a.start === b.start && a.end === b.end;
    for (let round = 0, growing = true; growing; round++) {
      growing = false;
      for (const { variable, value } of bindings) {
        if (!value) continue;
        const known = given.get(variable)!;
        for (const place of variable.type.kind === 'reference' ? this.of(value) : this.targetsOf(value)) {
          // A pointer that is stepped into its own object, as in `p = &p[1].next`, would otherwise narrow for ever.
          const covered = (other: Place): boolean =>
            round > bindings.length ? other.datum === place.datum : same(other, place);
          if (known.some(covered)) continue;
          known.push(place);
          growing = true;
        }
      }
    }
    return given;
  }
}
