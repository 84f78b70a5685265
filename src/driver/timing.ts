// Checks a program's timing as the last step of its build: first the commands embedded in it, then the `.xta` scripts.

import { version } from '../../package.json';
import { toSourceText } from '../source/decode';
import { execute, load } from '../timing/console';
import { Session } from '../timing/session';
import { timingWarnings } from '../timing/verdicts';
import { readInput } from './inputs';
import type { Job } from './job';
import { writeOutput } from './outputs';

export async function checkTiming(job: Job, executable: Uint8Array, scripts: readonly string[]): Promise<void> {
  const { host, options, report } = job;
  const write = (path: string, text: string): void => writeOutput(job, path, toSourceText(text));
  const print = (text: string): void => write('-', text);
  const session = new Session({
    directory: host.directory,
    version,
    isBuild: true,
    read: host.read,
    write,
    print,
    report,
  });
  await load(session, executable, options.output ?? 'a.xe');
  for (const path of scripts) {
    // A script that is missing is an error, whatever the `-W` flags say.
    readInput(host, path);
    await execute(session, ['source', path]);
    session.ended = false;
  }
  timingWarnings(session).forEach(report);
}
