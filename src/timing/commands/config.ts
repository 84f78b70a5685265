// The commands that choose tiles and change settings. A new frequency or thread count applies to existing routes too.

import { resourceCounts } from '../../platform/resources';
import type { ControlFlow } from '../flow';
import { noSuchPart } from '../messages';
import type { Session, Settings, Study } from '../session';
import { readNumber, rounded } from '../units';
import { choice, type Command, type Commands } from './command';

/** A tile is `1`, `tile[1]`, `stdcore[1]` or `*`. */
function tilesNamed({ flows }: Study, word: string): readonly ControlFlow[] {
  const index = /^(?:tile|stdcore)\[(\d+)\]$/.exec(word)?.[1] ?? word;
  const found = flows.filter(({ tile }) => word === '*' || `${tile.index}` === index);
  if (!found.length)
    throw noSuchPart(
      'tile',
      word,
      flows.map(({ tile }) => tile.name),
    );
  return found;
}

function reviseAll(study: Study): undefined {
  for (const route of study.routes) study.revise(route);
}

function setting<K extends keyof Settings>(
  key: K,
  usage: string,
  about: string,
  read: (word: string, old: Settings[K]) => Settings[K],
): Command {
  return { usage, about, run: ({ session: { settings } }, word) => void (settings[key] = read(word, settings[key])) };
}

const isOn = (word: string): boolean => ['on', 'true'].includes(choice(word, 'on', 'off', 'true', 'false'));

const cores: Command = {
  usage: '<tile> <count>',
  about: 'say how many threads run on a tile',
  run({ session: { study } }, id, count) {
    const threads = readNumber(count, 1, resourceCounts.threads);
    for (const { tile } of tilesNamed(study, id)) study.threads.set(tile, threads);
    return reviseAll(study);
  },
};

function describeTiles(session: Session): string[] {
  const { study } = session;
  return study.active.map(({ tile }) => {
    const { hertz, threads, worst } = study.paceOf(tile);
    const running = `${threads} thread${threads === 1 ? '' : 's'}`;
    return `${tile.name}: node ${tile.node}, ${rounded(hertz / 1e6)} MHz, ${running}, thread cycle ${session.time(worst)}`;
  });
}

export const configCommands: Commands = {
  'add tile': {
    usage: '<tile|*>',
    about: 'look for routes on a tile',
    run({ session: { study } }, id) {
      const wanted = [...study.active, ...tilesNamed(study, id)];
      return void (study.active = study.flows.filter((flow) => wanted.includes(flow)));
    },
  },
  'remove tile': {
    usage: '<tile|*>',
    about: 'stop looking for routes on a tile',
    run({ session: { study } }, id) {
      const unwanted = tilesNamed(study, id);
      return void (study.active = study.active.filter((flow) => !unwanted.includes(flow)));
    },
  },
  'list tiles': { usage: '', about: 'list the active tiles', run: ({ session }) => describeTiles(session) },
  'config freq': {
    usage: '<node> <MHz>',
    about: "set the frequency of a node's tiles",
    run({ session: { study } }, id, frequency) {
      const hertz = readNumber(frequency, 1e-6, undefined, false) * 1e6;
      const nodes = [...new Set(study.program.tiles.map(({ node }) => node))];
      const chosen = nodes.filter((node) => id === '*' || `${node}` === id);
      if (!chosen.length) throw noSuchPart('node', id, nodes);
      for (const node of chosen) study.hertz.set(node, hertz);
      return reviseAll(study);
    },
  },
  'config cores': cores,
  'config threads': { ...cores, about: "the same as 'config cores'" },
  'config case': setting('case', '<best|worst>', 'choose the path that is printed', (word) =>
    choice(word, 'best', 'worst'),
  ),
  'config scale': setting('scale', '<true|false>', 'print times in a fitting unit, or in ns', isOn),
  'config srcpaths': setting('sourcePaths', '<a;b>', 'say where source files are', (word) => word.split(';')),
  'config verbosity': setting(
    'verbosity',
    '<level>',
    '-1 hides routes without a requirement, -2 passes too; 1 shows code',
    (word) => readNumber(word, -10, 10),
  ),
  'config Terror': setting('Terror', '<on|off>', 'make a missed requirement an error in xta', isOn),
  'config Werror': setting('Werror', '<on|off>', 'make warnings errors in xta', isOn),
  'config Ewarning': setting('Ewarning', '<on|off>', 'make errors warnings in xta', isOn),
  'config from': setting('from', '<ENDPOINT>', "add a start for 'analyze path' without arguments", (word, old) => [
    ...old,
    word,
  ]),
  'config to': setting('to', '<ENDPOINT>', 'add an end for it', (word, old) => [...old, word]),
  'config looppoint': setting(
    'loopPoint',
    '<ANY>',
    "name the loop for 'analyze loop' without an argument",
    (word) => word,
  ),
  'config timeout': {
    usage: '<seconds>',
    about: 'accepted, but not needed: analysis always ends',
    run: (_, seconds) => void readNumber(seconds, 0),
  },
  status: {
    usage: '',
    about: 'describe what is loaded',
    run({ session }) {
      const { loaded, settings } = session;
      if (!loaded) return ['No program is loaded.'];
      return [
        `program: ${loaded.program.path}`,
        ...describeTiles(session),
        `routes: ${loaded.routes.length}`,
        `case: ${settings.case}`,
      ];
    },
  },
};
