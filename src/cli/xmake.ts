// The xmake command: builds the application, library or project in a folder, from its Makefile.

import { Command, InvalidArgumentError } from 'commander';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { print } from '../driver/disk';
import { make } from '../driver/project/make';
import { Pool, serveSteps } from '../driver/project/pool';
import { runStep } from '../driver/project/step';
import { parseArguments } from '../driver/arguments';
import { home, runCommand, wantsColour } from './command';
import { LARGE_STACK_MB } from './large-stack';
import { tuneEngineFor } from './tuning';

interface Flags {
  readonly directory?: string;
  readonly file?: string;
  readonly jobs?: number | true;
}

/** Each thread holds a compiler, and more than this gain little. */
const MOST_THREADS = 8;

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}

async function main(args: string[]): Promise<number> {
  const command = new Command('xmake')
    .description('Builds the XC application, library module or project in a folder, as its Makefile describes.')
    .argument('[goals...]', 'all (the default), clean, export or a configuration; NAME=value sets a variable')
    .option('-C, --directory <folder>', 'work in this folder')
    .option('-f, --file <file>', 'read this in place of Makefile')
    .option('-j, --jobs [count]', 'compile this many files at once (default: one for each processor)', count)
    .option('-k, --keep-going', 'accepted: xmake always compiles every file that it can')
    .addHelpText('after', '\nExamples:\n  xmake\n  xmake CONFIG=Release VERBOSE=1\n  xmake -C app_demo clean all');
  // As in make, a `-j` that no number follows takes no value.
  const isBareJobs = (arg: string, at: number): boolean => arg === '-j' && !/^\d/.test(args[at + 1] ?? '');
  const words = args.filter((arg, at) => !isBareJobs(arg, at));
  if (!parseArguments(command, words)) return 0;
  const { directory = '.', file, jobs } = command.opts<Flags>();
  const assignments = command.args.map((word) => /^([^=]+?)[:+?]?=(.*)$/s.exec(word));
  const overrides = new Map(assignments.flatMap((match) => (match ? [[match[1], match[2]] as const] : [])));
  const goals = command.args.filter((_, index) => !assignments[index]);

  await tuneEngineFor('compiling');
  const pool = new Pool(
    __filename,
    Math.min(typeof jobs === 'number' ? jobs : availableParallelism(), MOST_THREADS),
    LARGE_STACK_MB,
  );
  try {
    const executor = { home: home(), colour: wantsColour(), print, run: pool.run.bind(pool) };
    return (await make(resolve(directory), goals, { ...executor, overrides, file })) ? 0 : 1;
  } finally {
    await pool.close();
  }
}

if (isMainThread) runCommand('xmake', main);
else serveSteps(runStep);
