// What lowering says about programs that pass the checks.

import type { Call, Expression, Variable } from '../sema/tree';
import { error, Refusal, warning, type Diagnostic } from '../source/diagnostic';
import type { Span } from '../source/span';

export function unsupported(at: Span, what: string): Refusal {
  return new Refusal(error('not-lowered', at, `${what} is not supported`));
}

export function tooManyResources({ name, span }: Variable, most: number): Refusal {
  return new Refusal(error('limit', span, `'${name}' holds more than ${most} ports, clocks and timers`));
}

export function cannotDistribute({ callee, span }: Call, end: Expression): Refusal {
  const notes = [{ at: end.span, message: "this connection's client is on another tile, or outside this par" }];
  const help = 'remove [[distribute]], so that the task gets a thread of its own';
  return new Refusal(error('cannot-distribute', span, `'${callee.name}' cannot be distributed`, { notes, help }));
}

export function serviceUnreachable({ callee, span }: Call): Diagnostic {
  const message = `nothing will answer on the channels of service '${callee.name}': peripheral nodes are not routed`;
  return warning('service', span, message);
}

export function connectionOutsidePar(at: Span, name: string): Refusal {
  const help = `give '${name}' to a client and to a server, in two threads of one par`;
  return new Refusal(error('interface-ends', at, `interface '${name}' is used outside a par`, { help }));
}
