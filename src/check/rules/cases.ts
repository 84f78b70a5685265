// The cases of a `select` must wait on distinct resources (A.8.5), or on distinct functions of one interface end.
// Elements chosen at run time are compared then.

import type { Call, Expression, FunctionSymbol, Select, SelectCase, Trigger } from '../../sema/tree';
import { referent } from '../../sema/type-relations';
import type { Method } from '../../sema/types';
import { casesOf } from '../../sema/walk';
import type { Context } from '../effects/context';
import { certainlyOverlap, type Designation } from '../effects/overlap';
import { resourceMode } from '../effects/types';
import { repeatedCase, replicatedOnOne } from '../messages/select';
import type { Datum } from '../summary';

interface Awaited {
  readonly resource: Expression;
  readonly method?: Method | undefined;
  /** The select function that waits, if one does. */
  readonly through?: Call;
}

export function checkCases(cx: Context, { cases }: Select): void {
  const earlier = new Map<Datum, (Awaited & Designation & { readonly source: SelectCase })[]>();
  for (const source of cases)
    for (const awaited of awaitedBy(source.trigger, new Set())) {
      const { resource, method, through } = awaited;
      const places = cx.places.of(resource);
      if (!places.length) continue;
      const [{ datum, precision }] = places;
      const current = { ...awaited, lvalue: resource, places, source };
      if (!earlier.has(datum)) earlier.set(datum, []);
      const rivals = earlier.get(datum)!;
      const twin = rivals.find(
        (other) => other.source !== source && other.method === method && certainlyOverlap(other, current),
      );
      const name = method ? `${datum.name}.${method.name}` : datum.name;
      const repeats = (source.replicator?.count ?? 0) > 1 && !source.guard && !through;
      if (twin) cx.unit.report(repeatedCase(name, twin, current));
      else if (repeats && precision === 'exact') cx.unit.report(replicatedOnOne(name, resource.span));
      rivals.push(current);
    }
}

function awaitedBy(trigger: Trigger, entered: Set<FunctionSymbol>): Awaited[] {
  switch (trigger.kind) {
    case 'input':
      return [{ resource: trigger.resource }];
    case 'transaction':
      return [{ resource: trigger.transactor }];
    case 'handler':
      return trigger.call.args.slice(0, 1).map((resource) => ({ resource }));
    case 'method':
      return [{ resource: trigger.end, method: trigger.method }];
    case 'selectFunction':
      return awaitedByCall(trigger.call, entered).map((awaited) => ({ ...awaited, through: trigger.call }));
    case 'default':
      return [];
  }
}

/** Select functions nest a few deep; beyond this, nothing is known. */
const deepestNesting = 32;

/** In the caller's terms. A function of another file may wait on any channel end, timer or input port that it is given. */
function awaitedByCall({ callee, args }: Call, entered: Set<FunctionSymbol>): Awaited[] {
  const { definition, type } = callee;
  if (!definition) {
    const canWait = (_: Expression, i: number): boolean => {
      const parameter = referent(type.parameters[i]);
      return (
        parameter.kind === 'resource' &&
        parameter.direction !== 'out' &&
        !!resourceMode(parameter) &&
        parameter.resource !== 'clock'
      );
    };
    return args.filter(canWait).map((resource) => ({ resource }));
  }
  if (entered.has(callee) || entered.size > deepestNesting) return [];
  const within = new Set(entered).add(callee);
  const inCallerTerms = (lvalue: Expression): Expression | undefined => {
    if (lvalue.kind === 'variable' && lvalue.variable.storage === 'static') return lvalue;
    if (lvalue.kind === 'variable') return args[definition.parameters.indexOf(lvalue.variable)];
    if (lvalue.kind !== 'member' && (lvalue.kind !== 'index' || lvalue.index.kind !== 'integer')) return undefined;
    const base = inCallerTerms(lvalue.base);
    return base && { ...lvalue, base };
  };
  return casesOf(definition.body)
    .flatMap(({ trigger }) => awaitedBy(trigger, within))
    .flatMap(({ resource, method }) => {
      const outer = inCallerTerms(resource);
      return outer ? [{ resource: outer, method }] : [];
    });
}
