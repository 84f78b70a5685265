// Counts the thread cycles for one turn of each I/O loop in io/, as compiled at -O2 and as written by hand.
// Each folder there has a driver, main.xc, and the same functions twice: compiled.xc and by-hand.S.

import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LIMIT = 1.1;

const folder = fileURLToPath(new URL('io', import.meta.url));
const compiler = fileURLToPath(new URL('../dist/xcc.cjs', import.meta.url));

function measure(name: string, source: string): { result: string; cycles: number } {
  const files = ['main.xc', source].map((file) => join(folder, name, file));
  const output = execFileSync(process.execPath, [compiler, '-O2', ...files, '--run'], { encoding: 'utf8' });
  const [result, hundredths] = output.trim().split('\n');
  return { result, cycles: Number(hundredths) / 100 };
}

const names = readdirSync(folder).filter((name) => !name.includes('.'));
const rows = names.map((name) => {
  const [compiled, byHand] = [measure(name, 'compiled.xc'), measure(name, 'by-hand.S')];
  if (compiled.result !== byHand.result) throw new Error(`${name}: ${compiled.result} differs from ${byHand.result}`);
  const ratio = Number((compiled.cycles / byHand.cycles).toFixed(2));
  return { name, compiled: compiled.cycles, 'by hand': byHand.cycles, ratio };
});
console.table(rows);
if (rows.some(({ ratio }) => ratio > LIMIT)) process.exitCode = 1;
