// The calls that a program makes to its host through `_DoSyscall`. A bad address makes a call fail with -1.

import type { Descriptors } from './descriptors';
import type { Host } from './host';
import type { SystemCall } from './machine';
import type { Memory } from './memory';
import type { Thread } from './thread';

export const SYSCALL = {
  exit: 0,
  printCharacter: 1,
  printInteger: 2,
  open: 3,
  close: 4,
  read: 5,
  write: 6,
  done: 7,
  seek: 8,
  rename: 9,
  time: 10,
  remove: 11,
  system: 12,
  commandLine: 13,
  isSimulation: 99,
  loadImage: 101,
} as const;

export function systemCall(thread: Thread, number: number, a: number, b: number, c: number): number {
  const call = thread.tile.machine.syscalls.get(number);
  return call ? call(thread, a, b, c) | 0 : refuse(thread, `there is no system call ${number}`);
}

function refuse(thread: Thread, reason: string): number {
  thread.tile.machine.end({ kind: 'refused', thread, reason });
  return -1;
}

function withString({ tile }: Thread, address: number, use: (text: string) => number): number {
  const text = tile.memory.readString(address);
  return text === undefined ? -1 : use(text);
}

function exit({ tile }: Thread, status: number): number {
  tile.machine.end({ kind: 'exit', status });
  return 0;
}

function done(thread: Thread): number {
  thread.tile.busy = false;
  return thread.tile.machine.tiles.some(({ busy }) => busy) ? 0 : exit(thread, 0);
}

/** The buffer gets the pointers of `argv`, a null, and then the strings. */
function commandLine(memory: Memory, words: readonly string[], buffer: number, size: number): number {
  const strings = words.map((word) => new TextEncoder().encode(`${word}\0`));
  const pointers = 4 * (strings.length + 1);
  const bytes = new Uint8Array(strings.reduce((sum, { length }) => sum + length, pointers));
  if (bytes.length > size >>> 0) return -2;
  let offset = pointers;
  strings.forEach((string, index) => {
    new DataView(bytes.buffer).setUint32(4 * index, buffer + offset, true);
    bytes.set(string, offset);
    offset += string.length;
  });
  return memory.write(buffer, bytes) ? strings.length : -1;
}

export function standardCalls(host: Host, files: Descriptors): Record<number, SystemCall> {
  return {
    [SYSCALL.exit]: exit,
    [SYSCALL.done]: done,
    [SYSCALL.printCharacter]: (_, character) => files.write(1, Uint8Array.of(character)),
    [SYSCALL.printInteger]: (_, value) => files.write(1, new TextEncoder().encode(`${value}`)),
    [SYSCALL.open]: (thread, path, flags) => withString(thread, path, (name) => files.open(name, flags)),
    [SYSCALL.close]: (_, descriptor) => files.close(descriptor),
    [SYSCALL.seek]: (_, descriptor, offset, origin) => files.seek(descriptor, offset, origin),
    [SYSCALL.read]({ tile: { memory } }, descriptor, address, length) {
      if (!memory.holds(address, length)) return -1;
      const buffer = new Uint8Array(length);
      const count = files.read(descriptor, buffer);
      memory.write(address, buffer.subarray(0, Math.max(count, 0)));
      return count;
    },
    [SYSCALL.write]({ tile }, descriptor, address, length) {
      const bytes = tile.memory.read(address, length);
      return bytes ? files.write(descriptor, bytes) : -1;
    },
    [SYSCALL.remove]: (thread, path) => withString(thread, path, (name) => (host.remove(name) ? 0 : -1)),
    [SYSCALL.rename]: (thread, from, to) =>
      withString(thread, from, (old) => withString(thread, to, (name) => (host.rename(old, name) ? 0 : -1))),
    [SYSCALL.time]({ tile }, address) {
      const time = host.time();
      return address === 0 || tile.memory.write(address, new Uint8Array(Int32Array.of(time).buffer)) ? time : -1;
    },
    [SYSCALL.system](thread, command) {
      if (command === 0) return host.system ? 1 : 0;
      return withString(thread, command, (text) => {
        if (host.system) return host.system(text);
        return refuse(
          thread,
          `the program asked to run the host command ${JSON.stringify(text)}; --allow-system permits that`,
        );
      });
    },
    [SYSCALL.commandLine]: ({ tile }, buffer, size) => commandLine(tile.memory, host.commandLine, buffer, size),
    [SYSCALL.isSimulation]: () => 1,
  };
}
