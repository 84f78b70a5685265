// Messages about what threads share.

import { error, warning, type Diagnostic, type Location } from '../../source/diagnostic';
import type { CallGraph, Witness } from '../graph/call-graph';
import type { Clash } from '../graph/clashes';
import type { Access, Identifier, Part } from '../summary';
import { accessNote, copyOf, resourceNouns, startOf, verbOf, viaCalls, wholeArrayNote } from './wording';

export function sharedInPar(par: Location, { owner, other }: Clash, graph: CallGraph): Diagnostic {
  const { name } = owner.effect.datum;
  const [owning, using] = [owner, other].map((side) => accessNote(side, graph, copyOf(side.part)));
  const isRepeat = owning.message === using.message && owner.effect === other.effect;
  const notes = [
    ...((owner.chain.length || owner.part.label) && !isRepeat ? [owning] : []),
    using,
    ...(other.chain.length && !other.part.label
      ? [{ at: startOf(other), message: 'the other thread makes that call here' }]
      : []),
    { at: par, message: 'this par runs both at once' },
    ...wholeArrayNote([owner.effect, other.effect]),
  ];
  const noun = resourceNouns[owner.effect.mode] ?? resourceNouns[other.effect.mode];
  if (noun) {
    const help = resourceHelp[noun] ?? `let one thread own '${name}', and have the others ask it over a channel`;
    return error('shared-resource', startOf(owner), `${noun} '${name}' is used in two threads of this par`, {
      notes,
      help,
    });
  }
  const [first, second] = [verbOf(owner.effect, graph), verbOf(other.effect, graph)];
  const uses =
    first === second
      ? `${first} in two threads of this par`
      : `${first} in one thread of this par and ${second} in another`;
  const help = [owner, other].some(({ effect }) => graph.changes(effect))
    ? `keep '${name}' in one thread and send its value over a channel`
    : `a reference counts as a change unless it is const: declare the parameter const if '${name}' is only read`;
  return error('shared-variable', startOf(owner), `'${name}' is ${uses}`, { notes, help });
}

const resourceHelp: Readonly<Record<string, string>> = {
  timer: 'declare a timer in each thread; they all tell the same time',
  'channel end': 'give each thread a channel of its own',
  'interface end': 'give each task a connection of its own; a server can take an array of them',
};

export interface User {
  readonly part: Part;
  readonly access: Access;
}

const longestList = 4;

export function tooManyUsers(par: Location, name: string, users: readonly User[]): Diagnostic {
  const count = users.reduce((sum, { access }) => sum + (access.mode === 'pair' ? 2 : 1), 0);
  const culprit = users[Math.min(2, users.length - 1)];
  const describe = ({ access, part }: User): string =>
    access.mode === 'pair' ? 'used by two threads of this inner par' : `used here${copyOf(part)}`;
  const listed = users
    .slice(0, longestList)
    .filter((user) => user !== culprit || user.part.label || user.access.mode === 'pair');
  return error('channel-ends', culprit.access.at, `'${name}' has two ends, but is used in ${count} threads`, {
    notes: [
      ...listed.map((user) => ({ at: user.access.at, message: describe(user) })),
      { at: par, message: 'this par runs them at once' },
      ...wholeArrayNote(users.map(({ access }) => access)),
    ],
    help: 'declare a channel for each pair of threads that talk; one thread can wait on several with select',
  });
}

export function repeatedRole(par: Location, name: string, first: User, second: User): Diagnostic {
  const role = second.access.mode;
  return error('interface-ends', second.access.at, `interface '${name}' has two ${role}s${copyOf(second.part)}`, {
    notes: [
      { at: first.access.at, message: `the other ${role} is here${copyOf(first.part)}` },
      { at: par, message: 'this par runs both at once' },
      ...wholeArrayNote([first.access, second.access]),
    ],
    help: 'a connection joins one client to one server; declare an array of connections for several clients',
  });
}

export function bothRoles(name: string, first: User['access'], second: User['access']): Diagnostic {
  return error('interface-ends', second.at, `one thread is both the client and the server of interface '${name}'`, {
    notes: [{ at: first.at, message: `it is the ${first.mode} here` }],
    help: 'run the client and the server as two threads of a par',
  });
}

export function unservedClient(name: string, { access }: User): Diagnostic {
  const help = `pass '${name}' to a server in the same par; a call through it would wait for ever`;
  return warning('unserved-interface', access.at, `interface '${name}' has a client but no server`, { help });
}

export function combinedChannel(name: string, first: User, second: User): Diagnostic {
  return error('combined-channel', second.access.at, `channel '${name}' joins two tasks that share one thread`, {
    notes: [
      {
        at: first.access.at,
        message: 'the other end is here; while one task waits on the channel, the other cannot run',
      },
    ],
    help: 'connect combined tasks with an interface, or run them on different threads',
  });
}

export function channelInTransaction(transaction: Location, witness: Witness): Diagnostic {
  const callee = witness.chain.at(0)?.routine.name;
  const message = callee
    ? `'${callee}' declares a channel, and so cannot be called in a transaction`
    : 'a channel cannot be declared in a transaction';
  return error('transaction-channel', startOf(witness), message, {
    notes: [
      ...(callee ? [{ at: witness.effect.at, message: `declared here${viaCalls(witness)}` }] : []),
      { at: transaction, message: 'the transaction starts here' },
    ],
    help: 'do that work before or after the transaction',
  });
}

export function wrongTile(part: Part, witness: Witness<Access>): Diagnostic {
  const { datum, at } = witness.effect;
  const placed = datum.identifiers?.at(0);
  return error(
    'wrong-tile',
    at,
    `'${datum.name}' is on tile ${datum.tile}, but is used on tile ${part.tile}${viaCalls(witness)}`,
    {
      notes: [
        { at: part.at, message: `this runs on tile ${part.tile}${copyOf(part)}` },
        ...(placed ? [{ at: placed.at, message: `'${datum.name}' is defined here` }] : []),
      ],
      help: `use it from a thread of main's par that is placed with 'on tile[${datum.tile}]:'`,
    },
  );
}

const clockType = 6;

export function duplicateIdentifier(first: Identifier, second: Identifier): Diagnostic {
  const noun = (second.value & 0xff) === clockType ? 'clock block' : 'port';
  return error('duplicate-resource', second.at, `'${second.name}' and '${first.name}' are the same ${noun}`, {
    notes: [{ at: first.at, message: `'${first.name}' takes it here` }],
    help: `declare each ${noun} once, and pass it to the functions that need it`,
  });
}
