// Messages about aliases and the order of evaluation.

import { error, type Diagnostic, type Location } from '../../source/diagnostic';
import type { CallGraph, Witness } from '../graph/call-graph';
import type { Clash } from '../graph/clashes';
import type { Access, Mode } from '../summary';
import { accessNote, resourceNouns, startOf, verbOf, wholeArrayNote } from './wording';

export function unordered({ owner, other }: Clash, graph: CallGraph): Diagnostic {
  const { name } = owner.effect.datum;
  const verb = graph.changes(other.effect) ? 'changed again' : other.effect.mode === 'store' ? 'assigned' : 'used';
  return error(
    'unordered-effects',
    startOf(owner),
    `'${name}' is changed here and ${verb} elsewhere in the same statement, in no fixed order`,
    {
      notes: [
        ...(owner.chain.length || owner.effect.lentTo ? [accessNote(owner, graph)] : []),
        accessNote(other, graph),
        ...wholeArrayNote([owner.effect, other.effect]),
      ],
      help: `change '${name}' in a statement of its own, keeping any result in a new variable`,
    },
  );
}

export function sameTarget(name: string, first: Location, second: Location): Diagnostic {
  return error('overlapping-targets', second, `this statement stores two values in the same part of '${name}'`, {
    notes: [{ at: first, message: 'the other is stored here' }],
    help: "give each value a variable of its own, or discard one with 'void'",
  });
}

export function aliasedArguments(
  callee: string,
  name: string,
  first: Location,
  second: Location,
  mode: Mode,
): Diagnostic {
  const noun = resourceNouns[mode];
  const message = noun
    ? `${noun} '${name}' is passed to '${callee}' twice`
    : `two arguments of '${callee}' refer to the same part of '${name}'`;
  return error('aliased-arguments', second, message, {
    notes: [{ at: first, message: 'the other argument is here' }],
    help: noun
      ? `pass a different ${noun} for each parameter`
      : 'pass a copy as one of them, or declare both parameters const',
  });
}

export function aliasedGlobal(argument: Access, use: Witness<Access>, graph: CallGraph): Diagnostic {
  const { name } = argument.datum;
  const callee = use.chain.at(0)?.routine.name;
  return error(
    'aliased-global',
    argument.at,
    `'${name}' is passed to '${callee}', in which it is also ${verbOf(use.effect, graph)} by name`,
    {
      notes: [accessNote(use, graph), ...wholeArrayNote([argument, use.effect])],
      help: `have '${callee}' reach '${name}' in one way only: through the parameter, or by name`,
    },
  );
}
