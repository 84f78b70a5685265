// The commands that state facts. Each kind of fact has the same four: `set` gives it to a route, and must apply there;
// `add` gives it to every later route that it fits; `remove` takes that back; and `list` shows them.

import { type Fact, Knowledge, loopsAt, meetingPoints } from '../facts';
import * as messages from '../messages';
import { namesOn, readReference, type Reference, type ReferenceClass, resolve } from '../references';
import type { Route, Study } from '../session';
import { readDuration, readNumber } from '../units';
import { choice, type Command, type Commands } from './command';

type Details<F = Fact> = F extends Fact ? Omit<F, 'at' | 'text'> : never;

interface Kind {
  readonly subject: ReferenceClass;
  /** The arguments after the subject. */
  readonly usage: string;
  readonly about: string;
  read(at: Reference, ...args: string[]): Details;
}

function withoutTrail(kind: string, reference: Reference): Reference {
  if (reference.trail.length) throw messages.trailNotTaken(kind);
  return reference;
}

const kinds: Readonly<Record<Fact['kind'], Kind>> = {
  exclusion: {
    subject: 'ANY',
    usage: '',
    about: 'ignore the paths through a place',
    read: () => ({ kind: 'exclusion' }),
  },
  loop: {
    subject: 'ANY',
    usage: '<count>',
    about: 'say how often a loop runs',
    read: (_, count) => ({ kind: 'loop', count: readNumber(count, 0) }),
  },
  looppath: {
    subject: 'ANY',
    usage: '<count>',
    about: "say how many of a loop's trips pass a place",
    read: (_, count) => ({ kind: 'looppath', count: readNumber(count, 0) }),
  },
  loopscope: {
    subject: 'ANY',
    usage: '<absolute|relative>',
    about: 'say whether a count is for the whole route, or for each entry',
    read: (_, scope) => ({ kind: 'loopscope', absolute: choice(scope, 'absolute', 'relative', 'a', 'r')[0] === 'a' }),
  },
  instructiontime: {
    subject: 'ENDPOINT',
    usage: '<value> <unit>',
    about: 'say how long an instruction may take, with its pause',
    read: (_, value, unit) => ({ kind: 'instructiontime', time: readDuration(value, unit) }),
  },
  functiontime: {
    subject: 'FUNCTION',
    usage: '<value> <unit>',
    about: 'say how long a function takes',
    read: (_, value, unit) => ({ kind: 'functiontime', time: readDuration(value, unit) }),
  },
  pathtime: {
    subject: 'ENDPOINT',
    usage: '<to ENDPOINT> <value> <unit>',
    about: 'say how long it takes from one endpoint to another',
    read(at, to, value, unit) {
      const [, end] = [at, readReference(to, 'ENDPOINT')].map((reference) => withoutTrail('path time', reference));
      return { kind: 'pathtime', to: end, time: readDuration(value, unit) };
    },
  },
  branch: {
    subject: 'ANY',
    usage: '<to ANY...>',
    about: 'list where an indirect branch or call may go',
    read(at, ...words) {
      const references = [at, ...words.map((word) => readReference(word, 'ANY'))];
      return { kind: 'branch', targets: references.map((reference) => withoutTrail('branch', reference)).slice(1) };
    },
  },
};

function readFact({ subject, read }: Kind, words: readonly string[]): Fact {
  const at = readReference(words[0], subject);
  return { ...read(at, ...words.slice(1)), at, text: words.join(' ') };
}

/** Gives what is wrong with a fact as one of a route's own. */
function objection({ id, flow, analysis, facts }: Route, fact: Fact): messages.Mistake | undefined {
  const { tile } = flow;
  const { text } = fact.at;
  const others = fact.kind === 'pathtime' ? [fact.to] : fact.kind === 'branch' ? fact.targets : [];
  const missing = [fact.at, ...others].find((reference) => !resolve(tile, reference));
  if (missing) return messages.notFound(missing.text, kinds[fact.kind].subject, namesOn(tile));
  const site = resolve(tile, fact.at)!;
  // What an earlier fact has taken off the route may still be spoken of.
  const procedures = [...new Set([...analysis.points].map(({ procedure }) => procedure))];
  const points = procedures.flatMap(({ points }) =>
    [...site.addresses].flatMap((address) => points.get(address) ?? []),
  );
  if (!points.length) return messages.notOnRoute(text, id);
  if (fact.kind === 'pathtime') {
    const isMet = points.every(({ address }) => meetingPoints(flow.pointsAt(address)[0], resolve(tile, fact.to)!));
    return isMet ? undefined : messages.notAlwaysMet(text, fact.to.text);
  }
  if (!fact.kind.startsWith('loop')) return undefined;
  const loops = procedures.flatMap((procedure) => loopsAt(site, procedure));
  if (!loops.length) return messages.notInLoop(text);
  if (fact.kind !== 'looppath') return undefined;
  const knowledge = new Knowledge(flow, facts, undefined);
  const counts = loops.flatMap((loop) => knowledge.counting(loop, knowledge.under(site.trail))?.count ?? []);
  if (!counts.length) return messages.pathWithoutCount(text);
  return counts.some((count) => count >= fact.count) ? undefined : messages.pathBeyondCount(text, counts[0]);
}

/** Of several routes from one command, a fact need fit only one. */
function setOnRoutes(study: Study, routes: readonly Route[], fact: Fact): void {
  const objections = routes.map((route) => objection(route, fact));
  if (objections.length && objections.every(Boolean)) throw objections[0];
  routes.forEach((route, index) => objections[index] || study.revise(route, [...route.facts, fact]));
}

function commandsFor(name: string, kind: Kind): [string, Command][] {
  const usage = `<${kind.subject}> ${kind.usage}`.trimEnd();
  const set: Command = {
    usage: `<route> ${usage}`,
    about: kind.about,
    run: ({ session: { study } }, id, ...words) =>
      void setOnRoutes(study, study.routesNamed(id), readFact(kind, words)),
  };
  const add: Command = {
    usage,
    about: 'the same, for every later route',
    run: ({ session: { study } }, ...words) => void (study.facts = [...study.facts, readFact(kind, words)]),
  };
  const remove: Command = {
    usage: `<${kind.subject}|*>${kind.usage.includes('<to') ? ' [to...]' : ''}`,
    about: `take back 'add ${name}'`,
    run({ session: { study } }, ...words) {
      const matches = ({ text }: Fact): boolean =>
        words.every((word, index) => word === '*' || word === text.split(' ')[index]);
      return void (study.facts = study.facts.filter((fact) => fact.kind !== name || !matches(fact)));
    },
  };
  const list: Command = {
    usage: '[route]',
    about: 'list those that have been added, or that a route has',
    run({ session: { study } }, id?: string) {
      const facts = id === undefined ? study.facts : study.routesNamed(id).flatMap((route) => route.facts);
      return facts.filter((fact) => fact.kind === name).map(({ text }) => text);
    },
  };
  const plural = name === 'branch' ? 'branches' : `${name}s`;
  return [
    [`set ${name}`, set],
    [`add ${name}`, add],
    [`remove ${name}`, remove],
    [`list ${plural}`, list],
  ];
}

export const factCommands: Commands = Object.fromEntries(
  Object.entries(kinds).flatMap(([name, kind]) => commandsFor(name, kind)),
);
