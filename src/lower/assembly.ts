// `asm` statements.

import type { Assembly } from '../sema/tree';
import type { Context } from './context';
import { wordOf } from './expressions';
import { inMemory, placeOf, placeOrNull } from './lvalues';
import { load, localAddress, store } from './places';
import { extend, isAggregate } from './scalars';

export function lowerAssembly(cx: Context, { template, outputs, inputs, clobbers, span }: Assembly): void {
  const places = outputs.map(({ target }) => placeOf(cx, target));
  const args = inputs.map(({ value }) =>
    isAggregate(value.type) ? localAddress(cx, inMemory(cx, placeOrNull(cx, value))) : wordOf(cx, value),
  );
  const constraints = inputs.map(({ constraint }) => constraint);
  outputs.forEach(({ alsoRead }, i) => {
    if (!alsoRead) return;
    args.push(load(cx, places[i])[0]);
    constraints.push(i);
  });
  cx.span = span;
  const registers = outputs.map(({ earlyClobber }) => ({ earlyClobber }));
  const results = cx.results(cx.emit('asm', args, { template, outputs: registers, inputs: constraints, clobbers }));
  places.forEach((place, i) => store(cx, place, [extend(cx, results[i], place.type)]));
}
