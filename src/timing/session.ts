// The state that commands work on: the loaded program, the global facts, the routes, and the settings.

import { decodeSource, displayText } from '../source/decode';
import type { Report } from '../source/diagnostic';
import { folderOf, inFolder, nameOf } from '../source/files';
import type { Place } from '../source/span';
import type { Fact } from './facts';
import { ControlFlow } from './flow';
import * as messages from './messages';
import type { Case } from './paths';
import type { Program, TileCode } from './program';
import { namesOn, type Reference, type ReferenceClass, resolve, type Site } from './references';
import { analyse, type Analysis, type Extent } from './route';
import { type Duration, type Pace, paceOf, timeText } from './units';

/** A failure is thrown as a `Refusal`. */
export interface TimingHost {
  readonly directory: string;
  readonly version: string;
  /** Whether the program is the one being built, which no script may replace. */
  readonly isBuild?: boolean;
  /** Gives nothing if there is no such file. */
  read(path: string): Uint8Array | undefined;
  write(path: string, text: string): void;
  print(text: string): void;
  readonly report: Report;
}

export interface Route {
  readonly id: number;
  readonly title: string;
  readonly flow: ControlFlow;
  readonly extent: Extent;
  /** The global facts as they stood when the route was made, and then its own. */
  facts: readonly Fact[];
  analysis: Analysis;
  required?: { readonly time: Duration; readonly at: Place | undefined };
}

export interface Settings {
  case: Case;
  scale: boolean;
  verbosity: number;
  sourcePaths: readonly string[];
  /** Whether missed requirements are errors, whether warnings are, and whether errors are only warnings. */
  Terror: boolean;
  Werror: boolean;
  Ewarning: boolean;
  from: string[];
  to: string[];
  loopPoint?: string | undefined;
}

/** What belongs to one loaded program. */
export class Study {
  readonly flows: readonly ControlFlow[];
  active: readonly ControlFlow[];
  facts: readonly Fact[] = [];
  routes: Route[] = [];
  /** What `-` means. It is empty after an `analyze` that gave nothing, so that one mistake is reported once. */
  latest: readonly Route[] | undefined;
  readonly hertz = new Map<number, number>();
  readonly threads = new Map<TileCode, number>();
  private made = 0;

  constructor(readonly program: Program) {
    this.active = this.flows = program.tiles.map((tile) => new ControlFlow(tile));
  }

  paceOf(tile: TileCode): Pace {
    const threads = this.threads.get(tile);
    return paceOf(this.hertz.get(tile.node) ?? tile.hertz, threads ?? tile.threads, threads !== undefined);
  }

  /** Where a reference lies on the active tiles, which must be somewhere. */
  find(reference: Reference, wanted: ReferenceClass): { flow: ControlFlow; site: Site }[] {
    const found = this.active.flatMap((flow) => {
      const site = resolve(flow.tile, reference);
      return site ? { flow, site } : [];
    });
    if (found.length) return found;
    throw messages.notFound(
      reference.text,
      wanted,
      this.active.flatMap(({ tile }) => namesOn(tile)),
    );
  }

  addRoute(title: string, flow: ControlFlow, extent: Extent): Route | undefined {
    const analysis = analyse(flow, extent, this.facts, this.paceOf(flow.tile));
    if (!analysis) return undefined;
    const where = this.flows.length > 1 ? ` on ${flow.tile.name}` : '';
    const route = { id: this.made++, title: title + where, flow, extent, facts: this.facts, analysis };
    this.routes.push(route);
    return route;
  }

  /** A route that would be left without a path stays as it was. */
  revise(route: Route, facts = route.facts): void {
    const analysis = analyse(route.flow, route.extent, facts, this.paceOf(route.flow.tile));
    if (!analysis) throw messages.noPath(route.title);
    Object.assign(route, { facts, analysis });
  }

  routesNamed(word: string): readonly Route[] {
    const routes = word === '-' ? this.latest : this.routes.filter(({ id }) => `${id}` === word);
    if (!routes || (word !== '-' && !routes.length)) throw messages.noSuchRoute(word);
    return routes;
  }
}

export class Session {
  readonly settings: Settings = {
    ...{ case: 'worst', scale: true, verbosity: 0, sourcePaths: [] },
    ...{ Terror: true, Werror: false, Ewarning: false, from: [], to: [] },
  };
  loaded: Study | undefined;
  readonly history: string[] = [];
  /** The scripts that are running. */
  readonly scripts: string[] = [];
  ended = false;
  private readonly sources = new Map<string, readonly string[] | undefined>();

  constructor(readonly host: TimingHost) {}

  get study(): Study {
    if (!this.loaded) throw messages.notLoaded();
    return this.loaded;
  }

  time(nanoseconds: number): string {
    return timeText(nanoseconds, this.settings.scale);
  }

  /** Looks where the path says, in the source paths, and in the executable's folder and those above it. */
  sourceLines(path: string): readonly string[] | undefined {
    const folders = ['', ...this.settings.sourcePaths];
    const key = [path, ...folders, this.study.program.path].join('\n');
    if (this.sources.has(key)) return this.sources.get(key);
    for (
      let folder = folderOf(this.study.program.path);
      !folders.includes(folder);
      folder = folderOf(folder.slice(0, -1))
    )
      folders.push(folder);
    const candidates = [
      ...folders.map((folder) => inFolder(folder, path)),
      ...this.settings.sourcePaths.map((folder) => inFolder(folder, nameOf(path))),
    ];
    let bytes: Uint8Array | undefined;
    for (const candidate of candidates) bytes ??= this.host.read(candidate);
    const lines = bytes && displayText(decodeSource(bytes, path)).replace(/\n$/, '').split('\n');
    return this.sources.set(key, lines).get(key);
  }
}
