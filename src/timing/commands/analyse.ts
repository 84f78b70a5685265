// The commands that make routes, give them requirements and remove them.

import { loopsAt } from '../facts';
import type { ControlFlow } from '../flow';
import * as messages from '../messages';
import { isDropped, readReference, type Reference, type ReferenceClass } from '../references';
import type { Extent } from '../route';
import type { Study } from '../session';
import { readDuration } from '../units';
import { summaryOf } from '../views/summary';
import type { Command, Commands, Invocation } from './command';

type Extents = (study: Study, ...references: Reference[]) => { flow: ControlFlow; extent: Extent }[];

function makeRoutes({ session, at }: Invocation, title: string, references: Reference[], extents: Extents): string[] {
  const { study } = session;
  // A module's commands come with it, even into a program that does not use the code that they time.
  if (at && !session.scripts.length && references.some((reference) => isDropped(study.program.tiles, reference)))
    return [];
  const routes = extents(study, ...references).flatMap(({ flow, extent }) => study.addRoute(title, flow, extent) ?? []);
  if (!routes.length) throw messages.noPath(title);
  study.latest = routes;
  return at ? [] : routes.flatMap((route) => summaryOf(session, route));
}

function analysis(
  usage: string,
  about: string,
  wanted: ReferenceClass,
  title: (...words: string[]) => string,
  extents: Extents,
): Command {
  const run: Command['run'] = (invocation, ...words) => {
    invocation.session.study.latest = [];
    return makeRoutes(
      invocation,
      title(...words),
      words.map((word) => readReference(word, wanted)),
      extents,
    );
  };
  return { usage, about, run };
}

const functions: Extents = (study, reference) =>
  study.find(reference, 'FUNCTION').map(({ flow, site }) => ({ flow, extent: { kind: 'function', site } }));

const loops: Extents = (study, reference) => {
  const found = study.find(reference, 'ANY').filter(({ flow, site }) => {
    const points = [...site.addresses].flatMap((address) => flow.pointsAt(address));
    return points.some(({ procedure }) => loopsAt(site, procedure).length);
  });
  if (!found.length) throw messages.notInLoop(reference.text);
  return found.map(({ flow, site }) => ({ flow, extent: { kind: 'loop', site } }));
};

function between(wanted: ReferenceClass, about: string): Command {
  const title = (from: string, to: string): string => `the route from '${from}' to '${to}'`;
  return analysis(`<from ${wanted}> <to ${wanted}>`, about, wanted, title, (study, from, to) => {
    const [starts, ends] = [study.find(from, wanted), study.find(to, wanted)];
    const extents = starts.flatMap(({ flow, site }) =>
      ends
        .filter((end) => end.flow === flow)
        .map((end) => ({ flow, extent: { kind: 'between', site, end: end.site } as const })),
    );
    if (!extents.length) throw messages.differentTiles(from.text, to.text);
    return extents;
  });
}

const endpoints = between('ENDPOINT', 'time the paths from one endpoint to the next meeting with another');
const loop = analysis('<ANY>', 'time one trip round a loop', 'ANY', (name) => `the loop at '${name}'`, loops);
const path = between('ANY', 'the same, between any two places');

/** Without arguments, a command takes the points that `config from` and `config to` have given. */
function orConfigured(command: Command): Command {
  const run: Command['run'] = async (invocation, ...words) => {
    const { settings, study } = invocation.session;
    const pairs = words.length ? [words] : settings.from.flatMap((from) => settings.to.map((to) => [from, to]));
    if (pairs[0]?.length !== 2) throw messages.wrongArguments('analyze', `endpoints ${command.usage}`);
    if (!words.length) Object.assign(settings, { from: [], to: [] });
    const before = study.routes.length;
    let lines: readonly string[] = [];
    for (const pair of pairs) lines = lines.concat((await command.run(invocation, ...pair)) ?? []);
    study.latest = study.routes.slice(before);
    return lines;
  };
  return { ...command, usage: command.usage.replaceAll('<', '[').replaceAll('>', ']'), run };
}

export const analyseCommands: Commands = {
  'analyze function': analysis(
    '<FUNCTION>',
    'time a function from its entry to its return',
    'FUNCTION',
    (name) => `the function '${name}'`,
    functions,
  ),
  'analyze endpoints': orConfigured(endpoints),
  'analyze path': orConfigured(path),
  'analyze loop': {
    ...loop,
    usage: '[ANY]',
    run(invocation, word = invocation.session.settings.loopPoint ?? '') {
      if (!word) throw messages.wrongArguments('analyze loop', loop.usage);
      return loop.run(invocation, word);
    },
  },
  'set required': {
    usage: '<route> <value> <unit>',
    about: 'say how long a route may take',
    run({ session, at }, id, value, unit) {
      const time = readDuration(value, unit);
      for (const route of session.study.routesNamed(id)) route.required = { time, at };
      return undefined;
    },
  },
  'remove route': {
    usage: '<route|*>',
    about: 'forget a route',
    run({ session: { study } }, id) {
      const removed = id === '*' ? study.routes : study.routesNamed(id);
      study.routes = study.routes.filter((route) => !removed.includes(route));
      const latest = study.latest?.filter((route) => !removed.includes(route));
      study.latest = latest?.length ? latest : undefined;
      return undefined;
    },
  },
};
