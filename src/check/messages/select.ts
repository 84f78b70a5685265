// Messages about the cases of a `select`.

import type { Call, Expression } from '../../sema/tree';
import { error, type Diagnostic, type Location, type Note } from '../../source/diagnostic';
import type { Witness } from '../graph/call-graph';
import type { Part } from '../summary';
import { startOf, viaCalls } from './wording';

const subjects: Readonly<Record<string, string>> = {
  input: "an operand of a case's input",
  argument: 'an argument of a select function',
  resource: "an index of a case's resource",
  replicator: "the start of a case's replicator",
};

export function impureGuard({ label = '' }: Part, witness: Witness): Diagnostic {
  const { effect, chain } = witness;
  const [deed, done] =
    effect.kind === 'access' ? [`change '${effect.datum.name}'`, 'changed'] : ['input or output', 'done'];
  const borrower = effect.kind === 'access' && effect.lentTo ? ` by '${effect.lentTo.routine.name}'` : '';
  return error('guard-effect', startOf(witness), `${subjects[label] ?? 'a guard'} must not ${deed}`, {
    notes: chain.length || borrower ? [{ at: effect.at, message: `${done} here${borrower}${viaCalls(witness)}` }] : [],
    help: 'it is evaluated whether or not its case is chosen: do this before the select, or in the body of the case',
  });
}

interface Waiter {
  readonly resource: Expression;
  readonly through?: Call;
}

export function repeatedCase(name: string, first: Waiter, second: Waiter): Diagnostic {
  const where = ({ resource, through }: Waiter): Location => (through ?? resource).span;
  const inner = ({ resource, through }: Waiter): Note[] =>
    through && !through.args.includes(resource)
      ? [{ at: resource.span, message: `'${through.callee.name}' waits on it here` }]
      : [];
  return error('repeated-case', where(second), `two cases of this select wait on '${name}'`, {
    notes: [...inner(second), { at: where(first), message: 'the other case is here' }, ...inner(first)],
    help: 'merge them into one case, and choose between the actions in its body',
  });
}

export function replicatedOnOne(name: string, at: Location): Diagnostic {
  const help = "index an array of resources with the replicator's variable";
  return error('repeated-case', at, `every copy of this replicated case waits on '${name}'`, { help });
}
