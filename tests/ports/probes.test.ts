// The options that watch and drive pins, as a user gives them.

import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runExecutable } from '../../src/driver/simulation/run';
import { MemoryHost } from '../../src/machine/memory-host';
import { readVcd } from '../../src/probe/vcd/reader';
import { Refusal } from '../../src/source/diagnostic';
import { sourceFile } from '../../src/source/span';
import { scratchFolder } from '../support/judges';
import { xcc } from '../support/toolchain';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const written = (name, text) => (writeFileSync(at(name), text), at(name));

/** Builds once, and gives a function that runs the program with some options. */
async function program(source, flags = [], files = {}) {
  const text = `#include <platform.h>\n#include <print.h>\n${source}`;
  const built = await xcc(['main.xc', '-O2', '-w', ...flags], { 'main.xc': text, ...files });
  if (!built.ok) throw new Error(built.stderr);
  return async (...args) => {
    const host = new MemoryHost();
    const status = await runExecutable(built.executable, 'a.xe', ['--max-cycles', '1000000', ...args], host);
    return { status, stdout: host.stdout, stderr: host.stderr };
  };
}

/** The values of a trace's signal, each with its time in nanoseconds. */
function signal(name, path) {
  const { variables, changes } = readVcd(sourceFile(name, readFileSync(at(name), 'latin1')));
  const { code } = variables.find((each) => [...each.scope, each.name].join('/') === path);
  return changes.filter((change) => change.code === code);
}

const values = (name, path) =>
  signal(name, path)
    .map(({ digits }) => digits)
    .join(' ');

const copier = await program(`
  out port lamps = PORT_LED; in port sense = XS1_PORT_4A;
  int main(void) {
    unsigned x;
    lamps @ 1000 <: 5; lamps @ 1100 <: 0xc; sync(lamps);
    sense @ 1200 :> x; printhexln(x);
    return 0;
  }`);

test.each([
  ['XS1_PORT_4F', 'XS1_PORT_4A'],
  ['PORT_4A', 'PORT_LED'],
  ['0x40500', 'tile[0]:4a'],
  ['stdcore[0]:lamps', 'sense'],
])('--loopback %s %s', async (a, b) => {
  expect((await copier('--loopback', a, b)).stdout).toBe('C\n');
});

test('single pins and parts of ports can be wired', async () => {
  expect((await copier('--loopback', 'LED[3]', 'X0D03')).stdout).toBe('2\n');
  const pairs = '-port PORT_LED 2 2 -port tile[0] XS1_PORT_4A 2 0 -pin P X0D31 -port tile[0] XS1_PORT_8A 1 7';
  expect((await copier('--plugin', 'LoopbackPort.dll', pairs)).stdout).toBe('B\n');
});

test.each([
  [['--loopback', 'lamp', 'sense'], /no port 'lamp'; did you mean 'lamps'/],
  [['--loopback', 'tile[1]:4A', 'sense'], /no tile 'tile\[1\]'/],
  [['--loopback', '1A', 'sense'], /cannot wire '1A' \(1 pin\) to 'sense' \(4 pins\)/],
  [['--loopback', '1A'], /two ports/],
  [['--plugin', 'LoopbackPort.dll', '-port tile[0] 4A 4 1 -port tile[0] 4B 4 0'], /cannot take 4 pins from offset 1/],
  [['--plugin', 'LoopbackPort.dll', '-port tile[0] 4A 4 0'], /pair/],
  [['--plugin', 'Other.dll', 'x'], /not supported/],
  [['--uart-rx', 'port=lamps'], /needs one pin/],
  [['--uart-rx', 'port=1A,bitrate=fast'], /found 'fast'/],
  [['--vcd-tracing', '-wires'], /found '-wires'/],
  [['--waveform', at('main.xc')], /cannot write a trace/],
  [['--waveform', at('missing/a.svg')], /no such file or folder/],
  [['--waveform', at('a.svg'), '--waveform-range', '5us:2us'], /two rising times/],
  [['--stimulus', written('junk.vcd', 'hello')], /not a valid VCD/],
  [['--stimulus', written('wide.vcd', '$var wire 3 ! sense $end')], /width 3, but that port has 4 pins/],
  [['--plugin', written('empty.mjs', '')], /default export/],
])('%j is refused', (args, message) => expect(copier(...args)).rejects.toThrow(message));

test('a trace holds the pins under both names, and can be played back', async () => {
  await copier('--vcd-tracing', `-o ${at('a.vcd')} -pads -tile tile[0] -ports-detailed -clock-blocks`);
  expect(values('a.vcd', 'tile[0]/XS1_PORT_4F')).toBe('zzzz 0101 1100');
  const [, first, second] = signal('a.vcd', 'tile[0]/lamps');
  expect(second.time - first.time).toBe(1000);
  expect(values('a.vcd', 'pads/X0D28')).toBe('z 1 0');
  const count = signal('a.vcd', 'tile[0]/XS1_PORT_4F_registers/counter').find(({ time }) => time === first.time);
  expect(parseInt(count.digits, 2)).toBe(1000);
  expect(signal('a.vcd', 'tile[0]/XS1_CLKBLK_REF').find(({ time }) => time === first.time).digits).toBe('0');

  await copier('--vcd-tracing', `-o ${at('b.vcd')}`);
  const renamed = readFileSync(at('b.vcd'), 'utf8')
    .replace(/.* (sense|XS1_PORT_4[AF]) .*\n/g, '')
    .replace('lamps', 'sense');
  expect((await copier('--stimulus', written('c.vcd', renamed.replace(/^bzzzz .*\n/gm, '')))).stdout).toBe('C\n');
});

test('threads and instructions can be traced', async () => {
  await copier('--vcd-tracing', `-o ${at('t.vcd')} -tile tile[0] -cores -instructions -cycles`);
  expect(values('t.vcd', 'tile[0]/thread_0/running')).toMatch(/1 0 1/);
  expect(readFileSync(at('t.vcd'), 'utf8')).toMatch(/^ssyncr/m);
  expect(
    signal('t.vcd', 'tile[0]/core_clock')
      .slice(1, 4)
      .map(({ time }) => time),
  ).toEqual([0, 1.25, 2.5]);
});

test('a stimulus wakes a waiting thread, and once it is over the wait is a deadlock', async () => {
  const run = await program(`in port keys = XS1_PORT_4A;
    int main(void) { timer t; unsigned x = 0, now; while (1) { keys when pinsneq(x) :> x; t :> now; printhexln(now / 100 << 4 | x); } }`);
  const text =
    '$timescale 1 us $end $var wire 4 a PORT_4A [3:0] $end $var wire 1 b other $end #16 b11 a #256 b1z0x a 1b';
  const { status, stdout, stderr } = await run('--stimulus', written('keys.vcd', text));
  expect([status, stdout]).toEqual([1, '103\n1008\n']);
  expect(stderr).toMatch(/signal 'other' is not used[^]*deadlock[^]*XS1_PORT_4A/);
});

test('a damaged stimulus is read or refused', () => {
  const text =
    '$timescale 10 ns $end $scope module a $end $var wire 4 ! p [3:0] $end $upscope $end #0 $dumpvars bz ! $end #5 b10 ! 1!';
  const words = text.split(' ');
  const edits = fc.array(
    fc.tuple(fc.nat(words.length - 1), fc.constantFrom('', '#', 'b', '$var', 'r1.5', '0', ...words)),
  );
  const property = fc.property(edits, (changes) => {
    const damaged = Object.assign([...words], Object.fromEntries(changes)).join(' ');
    try {
      const times = readVcd(sourceFile('a.vcd', damaged)).changes.map(({ time }) => time);
      return times.every((time) => time >= 0);
    } catch (thrown) {
      return thrown instanceof Refusal;
    }
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test('a watched clock does not hide a deadlock', async () => {
  const run = await program(`out port p = XS1_PORT_1A; in port q = XS1_PORT_1B; clock k = XS1_CLKBLK_1;
    int main(void) { configure_clock_ref(k, 5); configure_port_clock_output(p, k); start_clock(k); q when pinseq(1) :> void; return 0; }`);
  expect((await run('--waveform', at('k.svg'))).stderr).toMatch(/deadlock/);
  expect((await run('--loopback', 'p', 'q')).status).toBe(0);
});

test('a UART receiver prints good bytes, to the last, and reports bad ones', async () => {
  const run = await program(`out port tx = XS1_PORT_1A;
    void send(unsigned frame, int bits) { unsigned t; tx <: 1 @ t; while (bits--) { t += 100; tx @ t <: >> frame; } sync(tx); }
    int main(void) { send('o' << 1 | 0x600, 11); send('x' << 1, 12); send('k' << 1 | 0x600, 11); return 0; }`);
  const plain = await run('--uart-rx', 'port=tx,bitrate=1000000');
  expect([plain.stdout, plain.stderr.match(/no stop bit/g).length]).toEqual(['ok', 1]);
  const even = await run('--uart-rx', 'port=tx,bitrate=1000000,parity=even');
  expect([even.stdout, even.stderr.match(/wrong parity/g).length]).toEqual(['k', 1]);
});

test('a waveform is well-formed, with names and values as text', async () => {
  await copier('--waveform', at('a.svg'));
  const svg = new DOMParser().parseFromString(readFileSync(at('a.svg'), 'utf8'), 'image/svg+xml');
  const texts = [...svg.getElementsByTagName('text')].map(({ textContent }) => textContent);
  expect(texts).toEqual(expect.arrayContaining(['lamps', 'XS1_PORT_4F', '0x5', '0xc']));
  expect(texts).not.toContain('sense');
});

test('a bench drives pins, takes an argument, and fails the run by throwing', async () => {
  const bench = written(
    'bench.mjs',
    `export default function* (bench) {
    const lamps = bench.port('lamps');
    yield lamps.change();
    bench.port('sense').drive(lamps.value + Number(bench.argument));
    bench.atEnd(() => { if (bench.argument === '2') throw new Error('not two'); });
  }`,
  );
  expect(await copier('--plugin', bench, '1')).toEqual({ status: 0, stdout: '6\n', stderr: '' });
  expect(await copier('--plugin', bench, '2')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/bench.mjs:5:.*not two/),
  });
  const eager = written('async.mjs', 'export default async () => {};');
  expect((await copier('--plugin', eager)).stderr).toMatch(/cannot be async/);
});

test('xscope probes are signals, named by a call or by a file, and a program can pause the trace', async () => {
  const main = `int main(void) {
      xscope_int(0, 3); _traceStop(); xscope_int(0, 4); xscope_int(0, 5); _traceStart();
      xscope_disable(); xscope_int(0, 6); xscope_enable(); xscope_float(1, 1.5); return 0; }`;
  const includes = '#include <xscope.h>\n#include <syscall.h>\n';
  const registered = await program(`${includes}${main}
    void xscope_user_init(void) { xscope_register(2, XSCOPE_DISCRETE, "the level", XSCOPE_UINT, "", XSCOPE_CONTINUOUS, "$end", XSCOPE_FLOAT, ""); }`);
  expect((await registered()).status).toBe(0);
  await registered('--vcd-tracing', `-o ${at('x.vcd')}`);
  expect(signal('x.vcd', 'xscope/the_level').map(({ digits }) => parseInt(digits, 2))).toEqual([NaN, 3, NaN, 5]);
  expect(readFileSync(at('x.vcd'), 'utf8')).toMatch(/real 64 (\S) _end \$end[^]*^r1.5 \1$/m);

  const config = { 'config.xscope': '<xSCOPEconfig><Probe name="a"/><Probe name="Gain"/></xSCOPEconfig>' };
  const configured = await program(
    `${includes}int main(void) { xscope_int(GAIN, 2); return 0; }`,
    ['config.xscope'],
    config,
  );
  await configured('--xscope', `-offline ${at('y.vcd')}`);
  expect(parseInt(signal('y.vcd', 'xscope/Gain')[1].digits, 2)).toBe(2);
});
