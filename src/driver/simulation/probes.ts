// Makes the probes that the options ask for, with their files, and attaches them to a run.

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Probe } from '../../machine/machine';
import type { Run } from '../../machine/run';
import { benchProbe } from '../../probe/bench';
import type { BenchMain } from '../../probe/bench-api';
import type { OutputFile, ProbeContext } from '../../probe/context';
import { loopback, loopbackPlugin } from '../../probe/loopback';
import * as messages from '../../probe/messages';
import { uartReceiver } from '../../probe/uart';
import { stimulus } from '../../probe/vcd/stimulus';
import { readScopeOptions, readTraceOptions, vcdTrace } from '../../probe/vcd/trace';
import { parseWindow, waveform } from '../../probe/waveform/record';
import { decodeSource } from '../../source/decode';
import { Refusal } from '../../source/diagnostic';
import { sourceFile } from '../../source/span';
import { isProgramFile, isSameFile, readFile } from '../disk';
import { outputFile } from './output-file';
import { isBench, type ProbeOptions } from './probe-options';

export interface ProbeSurroundings extends Pick<ProbeContext, 'print' | 'report'> {
  /** The files that the run was made from, which no trace may replace. */
  readonly inputs: readonly string[];
}

/** The files that probes read. */
export const probeInputs = ({ stimulus = [], plugin = [] }: ProbeOptions): string[] => [
  ...stimulus,
  ...plugin.map(([name]) => name).filter(isBench),
];

async function loadBench(path: string): Promise<BenchMain> {
  readFile(path);
  const module: { default?: unknown } = await import(pathToFileURL(path).href).catch((thrown: unknown) => {
    throw new Refusal(messages.benchFailed(path, thrown));
  });
  if (typeof module.default !== 'function') throw new Refusal(messages.noBench(path));
  return module.default as BenchMain;
}

/** Opens output files, none of which may be an input, part of a program, or another of them. */
function opener(inputs: readonly string[]): (path: string) => OutputFile {
  const taken = [...inputs];
  return (path) => {
    if (isProgramFile(path) || taken.some((other) => resolve(other) === resolve(path) || isSameFile(other, path))) {
      throw new Refusal(messages.pathTaken(path));
    }
    taken.push(path);
    return outputFile(path);
  };
}

function wires(context: ProbeContext, options: ProbeOptions): Probe[] {
  const plain = (options.loopback ?? []).map(([a, b]) => {
    if (b === undefined) throw new Refusal(messages.missingWord('--loopback', 'two ports'));
    return loopback(context, a, b);
  });
  const plugged = (options.plugin ?? []).flatMap(([name, text = '']) => {
    if (isBench(name)) return [];
    if (!/(^|[\\/])LoopbackPort(\.\w+)?$/i.test(name)) throw new Refusal(messages.unknownPlugin(name));
    return loopbackPlugin(context, text);
  });
  return [...plain, ...plugged];
}

function watchers(context: ProbeContext, options: ProbeOptions, open: (path: string) => OutputFile): Probe[] {
  const { vcdTracing = [], xscope = [], uartRx = [], waveform: picture, waveformRange } = options;
  if (waveformRange !== undefined && picture === undefined) {
    throw new Refusal(messages.missingWord('--waveform-range', '--waveform'));
  }
  const traces = [...vcdTracing.map((text) => readTraceOptions(context, text)), ...xscope.map(readScopeOptions)];
  return [
    ...uartRx.map((text) => uartReceiver(context, text)),
    ...traces.map((request) => vcdTrace(context, request, open(request.path))),
    ...(picture === undefined ? [] : [waveform(context, open(picture), parseWindow(waveformRange ?? ':'))]),
  ];
}

/** Wires come first and drivers last, so that whatever watches a pin sees all that happens to it. */
export async function attachProbes(run: Run, options: ProbeOptions, surroundings: ProbeSurroundings): Promise<void> {
  const context = { ...surroundings, platform: run.machine.platform, portNames: run.portNames };
  const stimuli = options.stimulus ?? [];
  const benches = (options.plugin ?? []).filter(([name]) => isBench(name));
  const open = opener([...surroundings.inputs, ...probeInputs(options)]);
  const probes = [...wires(context, options), ...watchers(context, options, open)];
  for (const path of stimuli) probes.push(stimulus(context, sourceFile(path, decodeSource(readFile(path), path))));
  for (const [path, argument = ''] of benches) probes.push(benchProbe(context, path, await loadBench(path), argument));
  for (const probe of probes) run.attach(probe);
}
