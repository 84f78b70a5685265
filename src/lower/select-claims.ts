// Traps when two cases of a select turn out to wait on one resource.
//
// A tile has at most 32 resources of a kind. So each case that is chosen as the program runs sets a bit for its own
// resource, which must have been clear.

import type { Value } from '../ir/ir';
import type { SsaVariable } from '../ir/variables';
import type { Expression, Replicator, SelectCase, Variable } from '../sema/tree';
import { isChannel } from '../sema/type-relations';
import { rootVariable } from '../sema/walk';
import type { Context } from './context';
import { isChosenAtRunTime } from './overlap';
import { resourceIn } from './select-plan';

export class Claims {
  private readonly doubtful = new Set<Variable | undefined>();
  private readonly taken = new Map<string, SsaVariable>();

  /** `rivals` has the cases by the variable that holds their resource. Those with none, as behind a pointer, are not checked. */
  constructor(
    private readonly cx: Context,
    rivals: ReadonlyMap<Variable | undefined, readonly SelectCase[]>,
  ) {
    for (const [root, cases] of rivals) {
      const resources = cases.map((source) => resourceIn(source)!);
      if (!root || !resources.some(isChosenAtRunTime)) continue;
      if (cases.length === 1 && isIndexedByOwnReplicator(resources[0], cases[0].replicator)) continue;
      this.doubtful.add(root);
      for (const resource of resources) {
        const bits: SsaVariable = new Map();
        this.taken.set(kindOf(resource), bits);
        cx.write(bits, 0);
      }
    }
  }

  add(resource: Expression, id: Value): void {
    const { cx } = this;
    if (!this.doubtful.has(rootVariable(resource))) return;
    const kind = kindOf(resource);
    const bits = this.taken.get(kind)!;
    const number = cx.binary('zext', cx.binary('shr', id, 8), 5);
    const bit = cx.binary('shl', 1, kind === 'port' ? cx.binary('add', number, firstPortBit(cx, id)) : number);
    cx.check(cx.binary('eq', cx.binary('and', cx.read(bits), bit), 0), 'sharedCase');
    cx.write(bits, cx.binary('or', cx.read(bits), bit));
  }
}

const kindOf = ({ type }: Expression): string =>
  type.kind === 'resource' && !isChannel(type) ? type.resource : 'chanend';

/**
 * Ports are numbered within each width: there are 16 of one pin, 6 of 4, 4 of 8, 4 of 16 and 2 of 32. The width is
 * the top half of the identifier, and picks a byte of the table; a width of 1 shifts the whole table out.
 */
function firstPortBit(cx: Context, id: Value): Value {
  const table = 16 | (22 << 8) | (26 << 16) | (30 << 24);
  const byte = cx.binary('sub', 13, cx.unary('clz', id));
  return cx.binary('zext', cx.binary('shr', table, cx.scale(byte, 8)), 8);
}

function isIndexedByOwnReplicator(resource: Expression, replicator: Replicator | undefined): boolean {
  if (resource.kind === 'member') return isIndexedByOwnReplicator(resource.base, replicator);
  if (resource.kind !== 'index') return false;
  const index = resource.index.kind === 'convert' ? resource.index.operand : resource.index;
  return !replicator || (index.kind === 'variable' && index.variable === replicator.variable);
}
