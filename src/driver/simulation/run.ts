// Runs a program with the options of xsim, on either executor. Each function gives the exit status, and throws a
// `Refusal` for bad options or a bad program. Given a host, it uses that instead of the process's streams and files.

import { interpret, type InterpretOptions } from '../../interp/interpret';
import type { Module } from '../../ir/ir';
import type { Host } from '../../machine/host';
import type { Run, RunOptions } from '../../machine/run';
import type { OutputFile } from '../../probe/context';
import { simulate } from '../../sim/simulate';
import { Refusal } from '../../source/diagnostic';
import { renderDiagnostic } from '../../source/render';
import { isAmong, isProgramFile, readFile } from '../disk';
import * as messages from './messages';
import { NodeHost } from './node-host';
import { outputFile } from './output-file';
import { attachProbes, probeInputs } from './probes';
import { parseRequest, type RunSettings } from './options';
import { runInProcess } from './terminal';

/** What the interpreter needs besides the program's own modules. */
export type Target = Pick<InterpretOptions, 'platform' | 'library' | 'defaultClock'>;

type Start = (settings: RunSettings, options: RunOptions) => Promise<Run>;

const machineCodeFlags = { profile: '--profile', warnStack: '--warn-stack', trace: '--trace', traceTo: '--trace-to' };

async function shell(): Promise<(command: string) => number> {
  const { spawnSync } = await import('node:child_process');
  return (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status ?? -1;
}

async function launch(
  start: Start,
  settings: RunSettings,
  commandLine: readonly string[],
  given?: Host,
): Promise<number> {
  const host = given ?? new NodeHost(commandLine, settings.allowSystem ? await shell() : undefined);
  const { maxCycles, stats, warnResources } = settings;
  const run = await start(settings, { host, maxCycles, stats, warnResources });
  await attachProbes(run, settings, {
    print: (bytes) => host.writeOutput('stdout', bytes),
    report: (diagnostic) => run.print('stderr', renderDiagnostic(diagnostic, { program: 'xsim' })),
    inputs: [commandLine[0], ...(settings.traceTo === undefined ? [] : [settings.traceTo])],
  });
  return host instanceof NodeHost ? runInProcess(run, host) : run.finish();
}

function traceFile(path: string, inputs: readonly string[]): OutputFile {
  if (isProgramFile(path) || isAmong(path, inputs)) throw new Refusal(messages.traceOverInput(path));
  return outputFile(path);
}

function simulator(executable: Uint8Array, path: string): Start {
  return async (settings, options) => {
    const { trace, traceTo, enableFnopTracing = false, translate, lockstep, profile, warnStack } = settings;
    const file =
      traceTo === undefined || traceTo === '-' ? undefined : traceFile(traceTo, [path, ...probeInputs(settings)]);
    const write = (line: string): void => (file ? file.append(line) : run.print('stdout', line));
    const run = await simulate(executable, {
      ...options,
      path,
      lockstep,
      profile,
      warnStack,
      translateAfter: translate ? undefined : Infinity,
      trace: trace || traceTo !== undefined ? { write, fetchNoOps: enableFnopTracing } : undefined,
    });
    if (file) run.attach({ attach() {}, finish: () => file.close('') });
    return run;
  };
}

function interpreter(modules: readonly Module[], target: Target): Start {
  return async (settings, options) => {
    for (const [key, flag] of Object.entries(machineCodeFlags)) {
      if (settings[key] !== undefined) throw new Refusal(messages.needsMachineCode(flag));
    }

    return interpret(modules, { ...options, ...target });
  };
}

async function runBuilt(start: Start, name: string, args: readonly string[], host?: Host): Promise<number> {
  const request = parseRequest(args);
  if (!request) return 0;
  if (request.operands.length) throw new Refusal(messages.strayArgument(request.operands[0]));
  return launch(start, request.settings, [name, ...request.programArguments], host);
}

/** For `xcc --run`. */
export function runExecutable(
  executable: Uint8Array,
  path: string,
  args: readonly string[],
  host?: Host,
): Promise<number> {
  return runBuilt(simulator(executable, path), path, args, host);
}

/** For `xcc --interpret`. */
export function runModules(
  modules: readonly Module[],
  target: Target,
  args: readonly string[],
  host?: Host,
): Promise<number> {
  return runBuilt(interpreter(modules, target), modules[0]?.path ?? 'main.xc', args, host);
}

/** For xsim, whose arguments also name the executable: before `--args`, or as the first word after it. */
export async function runFile(args: readonly string[]): Promise<number> {
  const request = parseRequest(args);
  if (!request) return 0;
  const { settings, operands, programArguments } = request;
  if (operands.length > 1) throw new Refusal(messages.strayArgument(operands[1]));
  const commandLine = [...operands, ...programArguments];
  if (commandLine.length === 0) throw new Refusal(messages.noExecutable());
  return launch(simulator(readFile(commandLine[0]), commandLine[0]), settings, commandLine);
}
