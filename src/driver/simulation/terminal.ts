// Drives a run from a process: shows its progress on a terminal, and ends it in good order on Ctrl-C.

import { describeTime } from '../../machine/reports';
import type { Run } from '../../machine/run';
import { print } from '../disk';
import type { NodeHost } from './node-host';

/** In instructions. */
const SLICE = 1 << 18;
/** In milliseconds. */
const BETWEEN_LOOKS = 50;
const BEFORE_PROGRESS = 1000;
const BETWEEN_PROGRESS = 250;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const ERASE_LINE = '\r\x1b[K';

class Progress {
  private shown = false;
  private last = { wall: performance.now(), simulated: 0, instructions: 0 };
  private due = this.last.wall + BEFORE_PROGRESS;

  constructor(
    private readonly run: Run,
    private readonly host: NodeHost,
  ) {}

  update(wall: number): void {
    if (wall < this.due || this.host.inMidLine || !process.stderr.isTTY) return;
    const { now, tiles } = this.run.machine;
    const instructions = tiles.flatMap(({ threads }) => threads).reduce((sum, thread) => sum + thread.instructions, 0);
    const elapsed = wall - this.last.wall;
    const speed = ((now - this.last.simulated) / 1e6 / elapsed).toPrecision(3);
    const rate = ((instructions - this.last.instructions) / 1e3 / elapsed).toFixed(0);
    print(
      'stderr',
      `${ERASE_LINE}${describeTime(now)} simulated, ${Number(speed)} x real time, ${rate} million instructions/s`,
    );
    this.shown = true;
    this.last = { wall, simulated: now, instructions };
    this.due = wall + BETWEEN_PROGRESS;
  }

  erase(): void {
    if (this.shown) print('stderr', ERASE_LINE);
    this.shown = false;
  }
}

/** Gives the exit status. */
export async function runInProcess(run: Run, host: NodeHost): Promise<number> {
  const progress = new Progress(run, host);
  const interrupt = (): void => run.machine.end({ kind: 'interrupted' });
  const listen = (): void => SIGNALS.forEach((signal) => process.on(signal, interrupt));
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, interrupt));
  host.beforeOutput = () => progress.erase();
  // A handler cannot run during a blocking call, so for that time Ctrl-C simply ends the process.
  host.whileBlocked = (action) => {
    progress.erase();
    stopListening();
    const result = action();
    listen();
    return result;
  };

  listen();
  try {
    for (let looked = performance.now(); run.advance(SLICE);) {
      if (performance.now() - looked < BETWEEN_LOOKS) continue;
      host.flush();
      await new Promise(setImmediate);
      progress.update((looked = performance.now()));
    }
    return run.finish();
  } finally {
    stopListening();
    progress.erase();
    host.flush();
  }
}
