// Builds a program and talks to the analyser about it, in this process.

import { MemoryHost } from '../../src/machine/memory-host';
import { simulate } from '../../src/sim/simulate';
import { execute, load } from '../../src/timing/console';
import { Session } from '../../src/timing/session';
import { verdictOf } from '../../src/timing/verdicts';
import { xcc } from '../support/toolchain';

/** `source` is `main.xc`, or the files by name. */
export async function analyser(source, ...flags) {
  const files = typeof source === 'string' ? { 'main.xc': source } : source;
  const inputs = Object.keys(files).filter((name) => /\.(xc|S)$/.test(name));
  const { ok, executable, stderr } = await xcc([...inputs, '-w', ...flags], files);
  if (!ok) throw new Error(stderr);
  let printed = '';
  const [complaints, written] = [[], {}];
  const session = new Session({
    directory: '/',
    version: '',
    read: (path) => (path in files ? Buffer.from(files[path]) : undefined),
    write: (path, text) => (written[path] = text),
    print: (text) => (printed += text),
    report: (diagnostic) => complaints.push(diagnostic),
  });
  await load(session, executable, 'a.xe');

  /** Gives what the commands print, and throws their first complaint. */
  async function run(...commands) {
    printed = '';
    for (const command of commands) await execute(session, command);
    if (complaints.length) throw new Error(complaints.splice(0)[0].message);
    return printed;
  }

  /** Gives the verdict on the last route, in nanoseconds. */
  async function time(...commands) {
    await run(...commands);
    const route = session.study.routes.at(-1);
    return { ...verdictOf(route), bounded: route.analysis.bounded };
  }

  /** What the program prints on the simulator. */
  async function output() {
    const host = new MemoryHost();
    await (await simulate(executable, { host, maxCycles: 4e7 })).finish();
    return host.stdout;
  }
  return { session, run, time, output, written };
}

/** Times some statements by the 100 MHz timer, between the endpoints `fromN` and `toN`, and prints `@N:ticks`. */
export const stopwatch = (n, statements) => `unsigned start${n}, stop${n};
{ timer t;
#pragma xta endpoint "from${n}"
t :> start${n}; }
${statements}
{ timer t;
#pragma xta endpoint "to${n}"
t :> stop${n}; }
printstr("@${n}:"); printuintln(stop${n} - start${n});`;

/** Each reading of a stopwatch, with what the analyser says of the same code. */
export async function readings({ output, time }) {
  const verdicts = new Map();
  const all = [];
  for (const [, n, ticks] of (await output()).matchAll(/@(\d+):(\d+)/g)) {
    if (!verdicts.has(n)) verdicts.set(n, await time(`analyze endpoints from${n} to${n}`));
    all.push({ n, simulated: 10 * ticks, ...verdicts.get(n) });
  }
  return all;
}
