// The xcc command: compiles, assembles and links, and can run what it has built.

import { build, buildModules, type Session } from '../driver/build';
import { print } from '../driver/disk';
import { explain } from '../driver/explain';
import { explainFailure } from '../driver/failures';
import { readFlags, type CommandLine } from '../driver/flags';
import { libraryModules } from '../driver/library';
import * as messages from '../driver/messages';
import { nodeHost } from '../driver/node-host';
import { stopAt, type Options } from '../driver/options';
import { targetNames } from '../platform/targets';
import { Refusal, type Diagnostic } from '../source/diagnostic';
import { plainDiagnostic } from '../source/render';
import { home, printDiagnostic, runCommand, version } from './command';
import { needsLargerStack, repeatable, withLargeStack } from './large-stack';
import { tuneEngineFor } from './tuning';
import type { LongOptions } from './xcc-options';

/** Runs the program that was built, and gives its status. */
type Launch = () => Promise<number>;

const ANSWERS: Record<NonNullable<Options['query']>, () => string> = {
  dumpmachine: () => 'xcore-xmos-elf',
  dumpversion: () => version,
  'print-multi-lib': () => '.;',
  'print-targets': () => targetNames().join('\n'),
};

async function perform({ options, long, passed }: CommandLine, session: Session): Promise<number | Launch> {
  const asked: LongOptions | undefined = long.length ? (await import('./xcc-options')).readLongOptions(long) : {};
  if (!asked) return 0;
  const explanation = asked.explain === undefined ? undefined : explain(asked.explain, session.host);
  const answer = explanation ?? (options.query && `${ANSWERS[options.query]()}\n`);
  if (answer !== undefined) return (print('stdout', answer), 0);
  if (options.verbose) print('stderr', `xcc ${version}, on Node ${process.version}\n`);
  if (options.verbose && !options.inputs.length) return 0;

  const runs = asked.run ? '--run' : asked.interpret ? '--interpret' : undefined;
  if (runs && options.stop !== 'executable') throw new Refusal(messages.runWithoutExecutable(runs));
  if (!runs && passed.length) throw new Refusal(messages.argumentsWithoutRun());
  if (asked.emit) stopAt(options, asked.emit);
  if (!runs) options.defaultExecutable = 'a.xe';

  await tuneEngineFor('compiling');
  const simulation = async (): Promise<typeof import('../driver/simulation/run')> => {
    await tuneEngineFor('simulating');
    return import('../driver/simulation/run');
  };
  if (asked.interpret) {
    const built = await buildModules(options, session);
    if (!built) return 1;
    const target = {
      platform: built.platform,
      library: libraryModules(session.host),
      defaultClock: options.defaultClock,
    };
    return async () => (await simulation()).runModules(built.modules, target, passed);
  }
  const built = await build(options, session);
  const executable = built?.executable;
  if (!asked.run || !executable) return built ? 0 : 1;
  return async () => (await simulation()).runExecutable(executable, options.output ?? 'a.xe', passed);
}

// Diagnostics and standard output are held until the build ends, since one that overflows the stack starts again.
runCommand('xcc', async (args) => {
  const host = repeatable(nodeHost(home()));
  const diagnostics: Diagnostic[] = [];
  const show = (diagnostic: Diagnostic): void => void diagnostics.push(diagnostic);
  let line: CommandLine | undefined;
  let outcome: number | Launch = 1;
  try {
    line = readFlags(args, host, show);
    outcome = await perform(line, {
      host,
      show,
      log: (text) => print('stderr', text),
      verify: !!process.env.XCC_DEBUG,
    });
  } catch (failure) {
    if (needsLargerStack(failure)) return withLargeStack(args, host.input());
    if (process.env.XCC_DEBUG && !(failure instanceof Refusal)) throw failure;
    show(explainFailure(failure));
  }
  if (line?.options.diagnosticsFormat === 'json')
    print('stderr', `${JSON.stringify(diagnostics.map(plainDiagnostic))}\n`);
  else for (const diagnostic of diagnostics) printDiagnostic('xcc', diagnostic, line?.options.colour);
  host.flush();
  return typeof outcome === 'number' ? outcome : outcome();
});
