// `--vcd-tracing`: reads its options, and connects the signals that they ask for to a file.

import type { Machine, Probe } from '../../machine/machine';
import { handleProbeCalls, PROBE_CALL } from '../calls';
import type { OutputFile, ProbeContext } from '../context';
import { requireTile } from '../names';
import { Words } from '../words';
import { pads, type Source, tileSources } from './sources';
import { VcdWriter } from './writer';
import { traceScope } from './xscope';

interface TraceRequest {
  readonly path: string;
  readonly enabled: boolean;
  /** By tile. */
  readonly sources: readonly ReadonlySet<Source>[];
}

/** Options before any `-tile` apply to every tile. With no signals named, the ports are traced. */
export function readTraceOptions(context: ProbeContext, text: string): TraceRequest {
  const words = new Words('--vcd-tracing', text);
  const sources = context.platform.tiles.map(() => new Set<Source>());
  let [path, enabled, chosen] = ['trace.vcd', true, sources];
  const add = (tiles: readonly Set<Source>[], group: readonly Source[] = []): void =>
    tiles.forEach((tile) => group.forEach((source) => tile.add(source)));
  while (words.peek() !== undefined) {
    const word = words.next('an option');
    if (word === '-o') path = words.next('a file name');
    else if (word === '-start-disabled') enabled = false;
    else if (word === '-pads') add(sources, [pads]);
    else if (word === '-tile' || word === '-core') chosen = [sources[requireTile(context, words.next('a tile'))]];
    else if (tileSources.has(word)) add(chosen, tileSources.get(word));
    else
      throw words.unexpected(word, `one of -o, -start-disabled, -pads, -tile, ${[...tileSources.keys()].join(', ')}`);
  }
  if (sources.every(({ size }) => size === 0)) add(chosen, tileSources.get('-ports'));
  return { path, enabled, sources };
}

/** `--xscope '-offline FILE'` is a trace of the program's probes alone. */
export function readScopeOptions(text: string): TraceRequest {
  const words = new Words('--xscope', text);
  const mode = words.next('-offline');
  if (mode !== '-offline') throw words.unexpected(mode, '-offline, the only mode that is supported');
  const path = words.next('a file name');
  const extra = words.peek();
  if (extra !== undefined) throw words.unexpected(extra, 'nothing more');
  return { path, enabled: true, sources: [] };
}

export function vcdTrace(context: ProbeContext, { enabled, sources }: TraceRequest, file: OutputFile): Probe {
  let writer: VcdWriter | undefined;
  const attach = (machine: Machine): void => {
    const vcd = (writer = new VcdWriter(machine, file));
    sources.forEach((chosen, index) => chosen.forEach((source) => source(vcd, machine.tiles[index], context)));
    traceScope(vcd, machine);
    handleProbeCalls(machine, (_, call) => {
      if (call === PROBE_CALL.traceStart || call === PROBE_CALL.traceStop) vcd.enable(call === PROBE_CALL.traceStart);
      return false;
    });
    vcd.enable(enabled);
  };
  return { attach, finish: () => writer?.close() };
}
