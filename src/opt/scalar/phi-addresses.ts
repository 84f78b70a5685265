// A phi of addresses, or of scaled indices, is rebuilt from the phi of the indices where there is one. A load scales
// and adds for nothing, but not through a phi. Rotation and jump threading make these.

import type { Phi, Value } from '../../ir/ir';
import { constant } from '../../ir/nodes';
import type { Builder } from '../builder';
import { immediate } from './bits';

/** `base + (index << shift)`, or without a base only the scaled index. */
interface Form {
  readonly base: Value | undefined;
  readonly shift: number;
}

function formOf(value: Value): Form | undefined {
  const base = value.op === 'offset' ? value.args[0] : undefined;
  const scaled = base ? value.args[1] : value;
  const shift = scaled.op === 'shl' ? immediate(scaled) : undefined;
  if (shift === 1 || shift === 2) return { base, shift };
  return base && scaled.op !== 'constant' ? { base, shift: 0 } : undefined;
}

function indexIn(build: Builder, value: Value, { base, shift }: Form): Value | undefined {
  if (base && value === base) return constant(build.fn, 0);
  if (base && (value.op !== 'offset' || value.args[0] !== base)) return undefined;
  const scaled = base ? value.args[1] : value;
  if (scaled.op === 'constant')
    return scaled.data % (1 << shift) ? undefined : constant(build.fn, scaled.data >> shift);
  return !shift ? scaled : scaled.op === 'shl' && immediate(scaled) === shift ? scaled.args[0] : undefined;
}

export function rebuildAddress(build: Builder, phi: Phi, others: readonly Phi[]): Value | undefined {
  let form: Form | undefined;
  for (let edge = 0; !form && edge < phi.args.length; edge++) form = formOf(phi.args[edge]);
  if (!form) return undefined;
  const indices = phi.args.map((value) => indexIn(build, value, form));
  const index = others.find((other) => other.args.every((value, edge) => value === indices[edge] && !formOf(value)));
  if (!index) return undefined;
  const scaled = build.binary('shl', index, form.shift);
  return form.base ? build.offset(form.base, scaled) : scaled;
}
