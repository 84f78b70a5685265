// Standard input for xta's console. The analysis recurses as deeply as the program's calls, so it runs in a worker with
// a large stack; only the main thread can edit a line on a terminal, so the worker asks it for each.

import { once } from 'node:events';
import { createInterface, type Interface } from 'node:readline';
import { isatty } from 'node:tty';
import { parentPort, type Worker } from 'node:worker_threads';

export const isInteractive = (): boolean => isatty(0);

/** In the worker. Gives nothing at the end of the input. */
export async function nextLine(): Promise<string | undefined> {
  parentPort!.postMessage('line');
  const [line] = await once(parentPort!, 'message');
  return line as string | undefined;
}

/** In the main thread. Standard input is left alone unless the worker asks for a line. */
export function serveLines(worker: Worker, completions: readonly string[]): void {
  const completer = (line: string): [string[], string] => [completions.filter((name) => name.startsWith(line)), line];
  let reader: Interface | undefined;
  let lines: AsyncIterator<string> | undefined;
  let prompts = false;
  worker.on('exit', () => reader?.close());
  worker.on('message', async () => {
    if (!reader || !lines) {
      prompts = isInteractive();
      const editing = prompts && { output: process.stdout, completer, prompt: 'xta> ' };
      reader = createInterface({ input: process.stdin, ...editing }).on('close', () => (prompts = false));
      lines = reader[Symbol.asyncIterator]();
    }
    if (prompts) reader.prompt();
    worker.postMessage((await lines.next()).value);
  });
}
