// The console's commands, the check at build time, and the report.

import { describe, expect, test } from 'vitest';
import { htmlReport } from '../../src/timing/views/html';
import { xcc } from '../support/toolchain';
import { analyser } from './support';

const SOURCE = `unsigned data[8];
unsigned scale(unsigned x) { return x / data[0]; } // </td><script>alert("&")</script>
unsigned total(int n) {
  unsigned sum = 0;
  for (int i = 0; i < n; i++) {
#pragma xta label "turn"
    if (data[i]) sum += scale(i);
  }
  return sum;
}
int main(void) { return total(data[1]); }
`;
const TIMED = ['analyze function total', 'set loop - turn 4', 'set required - 1 us'];

describe('the console', () => {
  test('shows a route in each of its views', async () => {
    const { run, written } = await analyser(SOURCE);
    await run(...TIMED);
    expect(await run('print summary')).toMatch(
      /^Route 0: the function 'total'\n {2}FAIL: .* required 1\.0 us, violation/,
    );
    expect(await run('print routeinfo 0')).toMatch(/400 MHz with 1 thread\n[^]*this loop runs 4 times/);
    expect(await run('print structure -')).toMatch(
      /\n {2}\[\d+\] loop .*count 4[^]*\n {4}\[\d+\] conditional[^]*function scale/,
    );
    expect(await run('print src -')).toMatch(/us +\d\d\.\d% +2 {2}unsigned scale/);
    expect(await run('print asm -')).toMatch(/1\.\d+ us +4 .* scale +divu/);
    expect((await run('print trace -')).match(/divu/g)).toHaveLength(4);
    expect(await run('config case best', 'print trace - > best.txt')).toBe('');
    expect(written['best.txt']).toMatch(/^(?![^]*divu)[^]*retsp/);
    expect(await run('config scale false', 'print summary')).toContain('required 1000.0 ns');
    expect(await run('debug dumpcallgraph')).toContain('"total" -> "scale";');
    expect(await run('debug dumpcontrolflow total')).toMatch(/^digraph "total" \{[^]*bl scale[^]*" -> "/);
    expect(await run('remove route -', 'print summary')).toBe('There are no routes.\n');
  });

  test('gives global facts to later routes only', async () => {
    const { run, time } = await analyser(SOURCE);
    await run('analyze function total', 'add loop turn 4', 'add loop nowhere 9');
    expect(await run('list loops', 'list loops 0')).toBe('turn 4\nnowhere 9\n');
    expect((await time('analyze function total')).bounded).toBe(true);
    expect((await time('remove loop *', 'analyze function total')).bounded).toBe(false);
  });

  test('says what is wrong with a command', async () => {
    const { run } = await analyser({ 'main.xc': SOURCE, 'self.xta': '# runs itself\nsource self.xta' });
    await expect(run('set required - 1 us')).rejects.toThrow(/there is none/);
    await run('analyze function scale');
    for (const [command, message] of [
      ['print sumary', /no timing command 'print sumary'/],
      ['set', /'set' needs one of/],
      ['constructor', /no timing command/],
      ['set required 0 1', /wrong number of arguments/],
      ['set required 0 1 weeks', /not a unit/],
      ['set required 0 0 MHz', /not a number above 0/],
      ['set required 7 1 us', /no route 7/],
      ['set loop 0 turn 1.5', /not a whole number/],
      ['set loop 0 turn 3', /'turn' is not on route 0/],
      ['set loop 0 scale 3', /not in a loop/],
      ['set exclusion 0 scale', /has no path/],
      ['analyze function totl', /no function called 'totl'/],
      ['analyze function ENDPOINT:total', /not a reference of class FUNCTION/],
      ['config cores 3 4', /no tile '3'/],
      ['print src 0 99', /no node 99/],
      ['echo "open', /not closed/],
      ['source self.xta', /runs itself/],
      ['source check.py', /Jython scripts are not supported/],
      ['scripter dump', /not supported/],
    ])
      await expect(run(command), command).rejects.toThrow(message);
  });

  test('finds routes on each active tile, with its own count of threads', async () => {
    const { run } = await analyser(
      `#include <platform.h>
      void work(void) { timer t; t :> void; }
      int main(void) { par { on tile[0]: work(); par (int i = 0; i < 6; i++) on tile[1]: work(); } return 0; }`,
      '-target=XC-1A',
    );
    expect(await run('list tiles')).toMatch(/1 thread, thread cycle 10\.0 ns\n.*6 threads, thread cycle 15\.0 ns/);
    expect((await run('analyze function work')).match(/^Route/gm)).toHaveLength(2);
    expect(await run('remove tile 0', 'analyze function work')).toMatch(/^Route 2: .* on tile\[1\]\n.*\n$/);
  });
});

describe('a build', () => {
  const built = (script, ...flags) =>
    xcc(['main.xc', 'check.xta', '-o', 'a.xe', ...flags], { 'main.xc': SOURCE, 'check.xta': script.join('\n') });
  const outcome = async (...args) => {
    const { written, diagnostics } = await built(...args);
    return [written.has('a.xe'), ...diagnostics.map(({ severity, code }) => `${severity} ${code}`)];
  };

  test('reports a miss at its requirement, with the lines of the worst path', async () => {
    const [{ at, message, notes }] = (await built(TIMED)).diagnostics;
    expect(at).toEqual({ path: 'check.xta', line: 3 });
    expect(message).toMatch(/needs [\d.]+ us .*but 1\.0 us is allowed/);
    expect(notes.map((note) => note.at.line)).toEqual(expect.arrayContaining([2, 5, 7]));
  });

  test('obeys the warning flags', async () => {
    expect(await outcome(TIMED)).toEqual([false, 'error timing']);
    expect(await outcome(TIMED, '-s')).toEqual([false, 'error timing']);
    expect(await outcome(TIMED, '-Wno-error=timing')).toEqual([true, 'warning timing']);
    expect(await outcome(TIMED, '-Wno-timing')).toEqual([true]);
    const unproved = ['analyze function total', 'set required - 1 ms'];
    expect(await outcome(unproved)).toEqual([true, 'warning timing-unknown']);
    expect(await outcome(unproved, '-Werror=timing')).toEqual([false, 'error timing-unknown']);
    expect(await outcome(unproved, '-Wno-timing')).toEqual([true]);
    const misspelt = ['analyze function totl', 'set required - 1 ms'];
    expect(await outcome(misspelt)).toEqual([false, 'error timing-syntax']);
    expect(await outcome(misspelt, '-Wno-error=timing-syntax')).toEqual([true, 'warning timing-syntax']);
  });

  test('is of the new program, whatever a script loads', async () => {
    expect(await outcome(['load old.xe', ...TIMED, 'exit'])).toEqual([false, 'error timing']);
  });

  test('keeps a function that a script names', async () => {
    expect(await outcome(['analyze function scale', 'set required - 1 us'], '-O2')).toEqual([true]);
  });

  test('passes over the requirements of code that the program does not use', async () => {
    const module = `#pragma xta command "analyze endpoints edge edge"
#pragma xta command "set required - 1 ns"
void toggle(out port p) { while (1) {
#pragma xta endpoint "edge"
p <: 1; } }`;
    expect((await xcc(['main.xc', 'module.xc'], { 'main.xc': SOURCE, 'module.xc': module })).stderr).toBe('');
  });
});

test('the report stands alone, and source stays text', async () => {
  const { run, session } = await analyser(SOURCE);
  await run(...TIMED);
  const page = htmlReport(session);
  expect(page).not.toMatch(/<script|<link|src=|url\(/);
  expect(page).toMatch(/<tr style="background[^\n]*&#60;\/td&#62;&#60;script&#62;alert\(&#34;&#38;&#34;\)/);
  expect(page).toMatch(/FAIL<\/span>[^\n]*−\d/);
});
