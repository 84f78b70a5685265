// Reads, at compile time, the data that never changes.

import type { Access, Value } from '../../ir/ir';
import { symbol } from '../../ir/nodes';
import type { Builder } from '../builder';
import type { Program } from '../program';
import { Use } from './address-uses';

/** Whether a global is `const`, or is private to the module and written nowhere in it. */
export function neverChanges(program: Program, name: string): boolean {
  const global = program.globals.get(name);
  if (!global) return program.module.declarations.get(name)?.kind === 'constant';
  return global.kind !== 'variable' || !((program.globalUses.get(name) ?? Use.any) & (Use.write | Use.escape));
}

/** What a load gives, if that is known. */
export function constantAt(build: Builder, program: Program, address: Value, access: Access): Value | undefined {
  const distance = address.op === 'offset' ? address.args[1] : undefined;
  const base = distance ? address.args[0] : address;
  if (base.op !== 'symbol' || (distance && distance.op !== 'constant')) return undefined;
  const start = distance?.data ?? 0;
  const global = program.globals.get(base.data);
  if (!global || !neverChanges(program, base.data)) return undefined;
  if (start < 0 || start + access.width > global.size || start % access.width) return undefined;

  let bits = 0;
  for (let index = access.width - 1; index >= 0; index--) bits = (bits << 8) | (global.bytes?.[start + index] ?? 0);
  const pointer = global.addresses.find(({ offset }) => offset === (start & ~3));
  if (!pointer) return build.extend(build.value(bits), access);
  return access.width === 4 ? build.offset(symbol(build.fn, pointer.symbol), bits) : undefined;
}
