// The commands that list what a program holds, and what is known and unknown of a route.

import type { XtaMark } from '../../object/marks';
import { addressText, placeText, type TileCode } from '../program';
import { knownsOf, unknownsOf } from '../views/summary';
import { columns } from '../views/text';
import type { Command, Commands } from './command';

function listing(about: string, rowsOf: (tile: TileCode) => string[][]): Command {
  const run: Command['run'] = ({ session: { study } }) =>
    columns(study.active.flatMap(({ tile }) => rowsOf(tile).map((row) => [...row, tile.name])));
  return { usage: '', about, run };
}

function marks(about: string, kind: XtaMark['kind'], which: 'named' | 'all'): Command {
  return listing(about, (tile) =>
    tile.marks
      .filter((mark) => mark.kind === kind && mark.address && (mark.text || which === 'all'))
      .map(({ text, count, at, address }) => [
        kind === 'loop' ? `${count}` : text || '-',
        at ? placeText(at) : tile.describe(address),
        addressText(address),
      ]),
  );
}

const symbols = (about: string, choose: (tile: TileCode) => TileCode['labels']): Command =>
  listing(about, (tile) => choose(tile).map(({ name, value }) => [name, addressText(value)]));

const distinct = (words: readonly string[]): string[][] => [...new Set(words)].map((word) => [word]);
const threadStarts = marks('list where threads start', 'threadstart', 'all');
const threadStops = marks('list where threads stop', 'threadstop', 'all');

export const listCommands: Commands = {
  'list endpoints': marks('list the named endpoints', 'endpoint', 'named'),
  'list allendpoints': marks('list every input and output', 'endpoint', 'all'),
  'list calls': marks('list the named calls', 'call', 'named'),
  'list allcalls': marks('list every call', 'call', 'all'),
  'list srclabels': marks("list the labels of '#pragma xta label'", 'label', 'named'),
  'list allsrclabels': listing('list the source lines that have code', ({ image }) =>
    distinct(image.lines.flatMap(({ place }) => (place ? placeText(place) : []))),
  ),
  'list srcloops': marks('list the loop counts from the compiler', 'loop', 'all'),
  'list corestartpoints': threadStarts,
  'list corestoppoints': threadStops,
  'list threadstartpoints': threadStarts,
  'list threadstoppoints': threadStops,
  'list functions': symbols('list the functions', ({ image }) => image.functions),
  'list labels': symbols('list the symbols of code', ({ labels }) => labels),
  'list sources': listing('list the source files', ({ image }) =>
    distinct(image.lines.flatMap(({ place }) => place?.path ?? [])),
  ),
  'list srccommands': {
    usage: '',
    about: 'list the embedded commands',
    run: ({ session }) =>
      columns(session.study.program.commands.map(({ text, at }) => [at ? placeText(at) : '-', text])),
  },
  'list unknowns': {
    usage: '<route>',
    about: 'list what is unknown on a route',
    run: ({ session }, id) => session.study.routesNamed(id).flatMap(unknownsOf),
  },
  'list knowns': {
    usage: '<route>',
    about: 'list the loop counts and the facts that a route rests on',
    run: ({ session }, id) => session.study.routesNamed(id).flatMap(knownsOf),
  },
};
