// Runs the steps of a plan that are out of date. A step is up to date if its arguments are as last time, and its
// output and every file that it read are unchanged. The record of that is `steps.json`, in the build folder.

import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { makeFolderFor, readIfPresent, writeWhole } from '../disk';
import { ARCHIVE } from '../library';
import type { Plan, Step } from './plan';
import { argumentsOf, versionOf, type Request, type Result } from './step';

export interface Executor {
  readonly home: string;
  readonly colour: boolean;

  readonly run: (request: Request) => Promise<Result>;
  readonly print: (stream: 'stdout' | 'stderr', text: string) => void;
}

interface StepRecord {
  readonly signature: string;
  readonly files: Result['read'];
}

const VERBS = { compile: 'Compiling', archive: 'Archiving', link: 'Linking' };

function readRecords(path: string): Map<string, StepRecord> {
  try {
    return new Map(JSON.parse(String(readIfPresent(path))) as [string, StepRecord][]);
  } catch {
    return new Map();
  }
}

function commandFor(step: Step): string {
  const words = step.action === 'archive' ? ['xar', 'rc', step.output, ...step.inputs] : ['xcc', ...argumentsOf(step)];
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word))).join(' ');
}

/** Says whether every step succeeded. The steps of a stage all run, so that one build shows every file's errors. */
export async function execute(plan: Plan, directory: string, executor: Executor, verbose: boolean): Promise<boolean> {
  const { home, colour, print } = executor;
  const recordPath = resolve(directory, plan.folder, 'steps.json');
  const records = readRecords(recordPath);
  const environment = Object.entries(process.env).filter(([name]) => /^(XCC_|SOURCE_DATE_EPOCH)/.test(name));
  const setting = JSON.stringify([home, versionOf(home, ARCHIVE), environment.sort(), plan.headers]);
  const signatureOf = (step: Step): string =>
    createHash('sha256')
      .update(setting + JSON.stringify(step))
      .digest('base64');
  const isCurrent = (step: Step): boolean => {
    const record = records.get(step.output);
    const files = Object.entries(record?.files ?? {});
    return (
      record?.signature === signatureOf(step) &&
      files.every(([path, version]) => versionOf(directory, path) === version)
    );
  };

  const stale = new Set<string>();
  for (const step of plan.stages.flat())
    if (step.inputs.some((path) => stale.has(path)) || !isCurrent(step)) stale.add(step.output);
  if (!stale.size)
    print(
      'stdout',
      `${plan.stages
        .at(-1)
        ?.map(({ output }) => output)
        .join(', ')}: up to date\n`,
    );

  let done = 0;
  // A fault in the target or in a header may stop every step with the same words.
  const said = new Set<string>();
  async function run(step: Step): Promise<boolean> {
    const { succeeded, stdout, stderr, read } = await executor.run({ step, home, directory, colour });
    const subject = step.action === 'compile' ? step.inputs[0] : step.output;
    print('stdout', `[${++done}/${stale.size}] ${verbose ? commandFor(step) : `${VERBS[step.action]} ${subject}`}\n`);
    if (!said.has(stderr)) print('stderr', stderr);
    said.add(stderr);
    print('stdout', stdout);
    const files = { ...read, [step.output]: versionOf(directory, step.output) };
    if (succeeded) records.set(step.output, { signature: signatureOf(step), files });
    else records.delete(step.output);
    return succeeded;
  }

  let succeeded = true;
  for (const stage of plan.stages) {
    const steps = stage.filter(({ output }) => stale.has(output));
    succeeded &&= (await Promise.all(steps.map(run))).every(Boolean);
  }
  // An executable from an earlier build must not pass for the result of this one.
  if (!succeeded)
    for (const { output } of plan.stages.at(-1) ?? []) rmSync(resolve(directory, output), { force: true });
  if (stale.size) {
    makeFolderFor(recordPath);
    writeWhole(recordPath, JSON.stringify([...records]));
  }
  return succeeded;
}
