// Pragmas (tools guide 8). Most wait in `context.pending` until the construct that they govern takes them.

import type * as syntax from '../syntax/ast';
import type { Context } from './context';
import { constantInteger } from './expressions/expressions';
import type { Statement } from './tree';

/** Gives a statement for the pragmas that mark a place in the code. */
export function analysePragma(context: Context, node: syntax.Pragma): Statement | undefined {
  const { pending } = context;
  const { span } = node;
  switch (node.pragma) {
    case 'unsafe arrays':
      pending.unsafeArrays = true;
      break;
    case 'ordered':
      pending.ordered = true;
      break;
    case 'select handler':
      pending.selectHandler = true;
      break;
    case 'loop unroll':
      if (context.body) pending.unroll = node.count ? amount(context, node.count) : 'fully';
      break;
    case 'stackfunction':
      pending.stackFunction = amount(context, node.count);
      break;
    case 'stackcalls':
      pending.stackCalls = amount(context, node.count);
      break;
    case 'xta endpoint':
      pending.endpoint = node.text;
      break;
    case 'xta call':
      pending.callLabel = node.text;
      break;
    case 'xta command':
      if (!context.timingCommands.some((earlier) => earlier.span === span)) {
        context.timingCommands.push({ command: node.text, span });
      }
      break;
    case 'xta label':
      return { kind: 'timingLabel', name: node.text, span };
    case 'xta loop':
      return { kind: 'timingLoop', count: amount(context, node.count) ?? 0, span };
    case 'fallthrough':
      // A switch looks for it in its cases.
      break;
  }
  return undefined;
}

function amount(context: Context, node: syntax.Expression): number | undefined {
  const value = constantInteger(context, node, "a pragma's number");
  return value === undefined ? undefined : Math.max(0, Number(value));
}
