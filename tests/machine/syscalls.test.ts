// System calls, on the host in memory and on Node's.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NodeHost } from '../../src/driver/simulation/node-host';
import { MemoryHost } from '../../src/machine/memory-host';
import { SYSCALL, systemCall } from '../../src/machine/syscalls';
import { loadRaw, STOP } from '../sim/raw';
import { scratchFolder } from '../support/judges';

const BUFFER = 0x18000;
const [READ_ONLY, WRITE_ONLY, READ_WRITE, CREATE, TRUNCATE, EXCLUSIVE, APPEND, TEMPORARY] = [
  1, 2, 4, 0x100, 0x200, 0x400, 0x800, 0x1000,
];

/** `call` puts string arguments in the tile's memory. */
async function caller(host) {
  const { run, tile } = await loadRaw(STOP, { host });
  const place = (argument, index) => {
    if (typeof argument !== 'string') return argument;
    tile.memory.write(0x11000 + 0x1000 * index, Buffer.from(`${argument}\0`));
    return 0x11000 + 0x1000 * index;
  };
  const call = (name, ...args) =>
    systemCall(tile.threads[0], SYSCALL[name] ?? name, ...[0, 1, 2].map((n) => place(args[n] ?? 0, n)));
  return { run, call, memory: tile.memory };
}

const folder = scratchFolder();

describe.each([
  ['in memory', () => new MemoryHost(), (host, path) => host.file(path)],
  ['on Node', () => new NodeHost([], undefined), (_, path) => (existsSync(path) ? readFileSync(path) : undefined)],
])('files %s', (_, makeHost, contentOf) => {
  test('are created, written, sought, read, appended to, renamed and removed', async () => {
    const host = makeHost();
    const { call, memory } = await caller(host);
    const [path, other] = [join(folder, 'é one'), join(folder, 'two')];
    expect(call('open', path, READ_ONLY)).toBe(-1);
    const file = call('open', path, READ_WRITE | CREATE | TRUNCATE);
    expect([file, call('write', file, 'abcdef', 6), call('seek', file, -4, 2), call('seek', file, 1, 1)]).toEqual([
      3, 6, 2, 3,
    ]);
    expect([call('read', file, BUFFER, 10), memory.readString(BUFFER), call('read', file, BUFFER, 10)]).toEqual([
      3,
      'def',
      0,
    ]);
    expect([call('seek', file, -1, 0), call('close', file), call('close', file)]).toEqual([-1, 0, -1]);

    expect(call('open', path, WRITE_ONLY | CREATE | EXCLUSIVE)).toBe(-1);
    expect([call('open', path, WRITE_ONLY | APPEND), call('write', 3, 'g', 1), call('read', 3, BUFFER, 1)]).toEqual([
      3, 1, -1,
    ]);
    expect([call('close', 3), call('rename', path, other), Buffer.from(contentOf(host, other)).toString()]).toEqual([
      0,
      0,
      'abcdefg',
    ]);
    expect([call('remove', other), call('remove', other)]).toEqual([0, -1]);
    expect([call('close', call('open', path, WRITE_ONLY | CREATE | TEMPORARY)), contentOf(host, path)]).toEqual([
      0,
      undefined,
    ]);
  });
});

test('the standard streams are descriptors 0, 1 and 2', async () => {
  const host = new MemoryHost({ stdin: 'typed' });
  const { call, memory } = await caller(host);
  expect([
    call('read', 0, BUFFER, 99),
    memory.readString(BUFFER),
    call('write', 1, 'out', 3),
    call('write', 2, 'err', 3),
  ]).toEqual([5, 'typed', 3, 3]);
  call('printCharacter', 33);
  call('printInteger', -7);
  expect([host.stdout, host.stderr]).toEqual(['out!-7', 'err']);
});

test('a bad address, length or descriptor fails the call', async () => {
  const { call } = await caller(new MemoryHost());
  const calls = [
    ['write', 1, 0, 4],
    ['write', 1, 0x1fffe, 4],
    ['write', 1, BUFFER, -1],
    ['read', 0, BUFFER, 1 << 30],
    ['write', -5, BUFFER, 1],
    ['open', 0, 1],
    ['time', 4],
    ['commandLine', 0, 999],
  ];
  expect(calls.map((args) => call(...args))).toEqual(calls.map(() => -1));
});

test('the command line is argv, a null, and the strings', async () => {
  const { call, memory } = await caller(new MemoryHost({ commandLine: ['a.xe', 'xy'] }));
  expect([call('commandLine', BUFFER, 19), call('commandLine', BUFFER, 20)]).toEqual([-2, 2]);
  expect([0, 4].map((offset) => memory.readString(memory.loadWord(BUFFER + offset)))).toEqual(['a.xe', 'xy']);
  expect(memory.loadWord(BUFFER + 8)).toBe(0);
});

test('a shell command ends the run unless the host allows it', async () => {
  const host = new MemoryHost();
  const refused = await caller(host);
  expect([refused.call('system', 0), refused.call('system', 'ls'), refused.run.finish()]).toEqual([0, -1, 1]);
  expect(host.stderr).toMatch(/"ls".*--allow-system/);
  const allowed = await caller(Object.assign(new MemoryHost(), { system: (command) => command.length }));
  expect([allowed.call('system', 0), allowed.call('system', 'ls')]).toEqual([1, 2]);
});

test('an unknown call ends the run', async () => {
  const host = new MemoryHost();
  const { call, run } = await caller(host);
  call(55);
  expect([run.finish(), host.stderr.split('\n')[0]]).toEqual([1, 'error: there is no system call 55']);
});
