// Static variables: their bytes, and the constructors that switch on their ports, clocks and timers.

import type { Global } from '../ir/ir';
import type { Expression, Initializer, Variable } from '../sema/tree';
import { isSafePointer } from '../sema/type-relations';
import { sizeOf } from '../sema/types';
import { enclosingArray } from '../sema/walk';
import { defineHelper } from './functions';
import { tooManyResources, unsupported } from './messages';
import { storageKind, type ModuleBuilder } from './module';
import { resourceCount, resourceKinds, resourcesIn, switchOn } from './resources';
import { floatingWords, integerWords } from './scalars';

/** An address known at link time, within an object of `size` bytes that starts at `base`. */
interface StaticAddress {
  readonly symbol: string | undefined;
  readonly offset: number;
  readonly base: number;
  readonly size: number;
}

/** Far more than a tile has, so that the linker can say which kind runs out. */
const mostResources = 256;

export function lowerGlobal(module: ModuleBuilder, variable: Variable): void {
  const { type, initializer, linkage, span } = variable;
  const name = module.mention(variable);
  const size = Math.ceil(sizeOf(type) / 4) * 4;
  const image = initializer?.length ? constantImage(module, initializer, size) : undefined;
  module.globals.push({
    name,
    linkage: linkage === 'external' ? 'external' : 'internal',
    span,
    kind: storageKind(variable),
    size,
    bytes: image && (image.addresses.length || image.bytes.some((byte) => byte)) ? image.bytes : undefined,
    addresses: image?.addresses ?? [],
    bound: type.kind === 'array' ? type.length : undefined,
  });
  lowerConstructor(module, variable, image?.bytes);
}

export function constantImage(
  module: ModuleBuilder,
  initializer: Initializer,
  size: number,
): { bytes: Uint8Array; addresses: Global['addresses'] } {
  const bytes = new Uint8Array(size);
  const addresses: { offset: number; symbol: string }[] = [];
  for (const { offset, value } of initializer) {
    const { type } = value;
    const put = (words: readonly number[]): void => {
      for (let i = 0; i < sizeOf(type); i++) bytes[offset + i] = words[i >> 2] >> (8 * (i & 3));
    };
    if (value.kind === 'integer') put(integerWords(value.value, type));
    else if (value.kind === 'floating') put(floatingWords(value.value, type));
    else if (value.kind === 'string')
      for (let i = 0; i < value.bytes.length; i++) bytes[offset + i] = value.bytes.charCodeAt(i);
    else {
      const pointer = staticPointer(module, value);
      put([pointer.offset, pointer.base, pointer.size]);
      if (pointer.symbol === undefined) continue;
      addresses.push({ offset, symbol: pointer.symbol });
      if (isSafePointer(type)) addresses.push({ offset: offset + 4, symbol: pointer.symbol });
    }
  }
  return { bytes, addresses };
}

function staticPointer(module: ModuleBuilder, value: Expression): StaticAddress {
  if (value.kind === 'null' || value.kind === 'integer') {
    const offset = value.kind === 'null' ? 0 : Number(value.value);
    return { symbol: undefined, offset, base: 0, size: offset ? -1 : 0 };
  }
  if (value.kind === 'convert') return staticPointer(module, value.operand);
  if (value.kind === 'address') {
    const { operand, type } = value;
    const object = staticObject(module, operand);
    const isRow = operand.kind === 'index' && !enclosingArray(operand, type);
    return isRow ? { ...object, base: object.offset, size: sizeOf(operand.type) } : object;
  }
  if (value.kind === 'binary' && value.type.kind === 'pointer' && value.right.kind === 'integer') {
    const pointer = staticPointer(module, value.left);
    const distance = Number(value.right.value) * (sizeOf(value.type.target) || 1);
    return { ...pointer, offset: pointer.offset + (value.operator === '-' ? -distance : distance) };
  }
  throw unsupported(value.span, 'this form of constant address');
}

function staticObject(module: ModuleBuilder, object: Expression): StaticAddress {
  const whole = (symbol: string | undefined, offset: number): StaticAddress => ({
    symbol,
    offset,
    base: offset,
    size: sizeOf(object.type) || -1,
  });
  if (object.kind === 'variable') return whole(module.mention(object.variable), 0);
  if (object.kind === 'string') return whole(module.string(object.bytes), 0);
  if (object.kind === 'dereference') return staticPointer(module, object.operand);
  if (object.kind === 'member' || object.kind === 'reinterpret') {
    const { symbol, offset } = staticObject(module, object.kind === 'member' ? object.base : object.operand);
    return whole(symbol, offset + (object.kind === 'member' ? object.member.offset : 0));
  }
  if (object.kind !== 'index' || object.index.kind !== 'integer')
    throw unsupported(object.span, 'this form of constant address');
  const array = staticObject(module, object.base);
  return { ...array, offset: array.offset + Number(object.index.value) * sizeOf(object.type) };
}

function lowerConstructor(module: ModuleBuilder, variable: Variable, image: Uint8Array | undefined): void {
  if (resourceCount(variable.type) > mostResources) throw tooManyResources(variable, mostResources);
  const held = resourcesIn(variable.type).filter(({ type }) => type.resource !== 'tile');
  if (!held.length) return;
  const global = variable.symbol;
  const resources: { id: number; name: string }[] = [];
  const header = { name: `${global}.construct`, span: variable.span, parameters: [], results: 0 };
  const callee = defineHelper(module, header, new Set(), (cx) => {
    for (const { type, offset, path } of held) {
      if (type.resource === 'timer') {
        cx.hold('timers', 1);
        cx.storeWords(cx.symbol(global), [cx.machine('getr', [resourceKinds.timer])], offset / 4);
        continue;
      }
      const id = image ? new DataView(image.buffer).getUint32(offset, true) : 0;
      if (!id) continue;
      resources.push({ id, name: variable.name + path });
      switchOn(cx, cx.value(id), type);
    }
  });
  module.constructors.push({ callee, global, tile: variable.tile, resources });
}
