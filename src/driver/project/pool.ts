// A pool of worker threads, started as they are needed. Each loads the compiler once, and then takes step after step.

import { parentPort, Worker } from 'node:worker_threads';
import type { Request, Result } from './step';

export class Pool {
  private readonly workers: Worker[] = [];
  private readonly idle: Worker[] = [];
  private readonly waiting: ((worker: Worker) => void)[] = [];

  /** `script` must call `serveSteps` when it runs as a worker. */
  constructor(
    private readonly script: string,
    private readonly size: number,
    private readonly stackSizeMb: number,
  ) {}

  async run(request: Request): Promise<Result> {
    const worker = await this.free();
    const result = await new Promise<Result>((resolve, reject) => {
      worker.removeAllListeners('error').once('message', resolve).once('error', reject).postMessage(request);
    });
    const next = this.waiting.shift();
    if (next) next(worker);
    else this.idle.push(worker);
    return result;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private free(): Worker | Promise<Worker> {
    const idle = this.idle.pop();
    if (idle) return idle;
    if (this.workers.length >= this.size) return new Promise((resolve) => this.waiting.push(resolve));
    const worker = new Worker(this.script, { resourceLimits: { stackSizeMb: this.stackSizeMb } });
    this.workers.push(worker);
    return worker;
  }
}

export function serveSteps(run: (request: Request) => Promise<Result>): void {
  parentPort?.on('message', (request: Request) => void run(request).then((result) => parentPort?.postMessage(result)));
}
