// The native counterparts of the start-up code: constructors, `main`, channels between tiles, and the way to the host.

import { resourceInstructions } from '../machine/instructions';
import { CONTROL } from '../machine/ports/control-words';
import { SETC, TYPE } from '../machine/resource';
import { SYSCALL, systemCall } from '../machine/syscalls';
import type { Thread } from '../machine/thread';
import type { Native, NativeRun } from './frame';
import type { Task } from './task';

export const REFERENCE_CLOCK = 0x6;
const NO_PEER = 0xff;
const COMMAND_LINE_BYTES = 4096;

export function* tileMain(task: Task, entry: string, defaultClock: number): NativeRun {
  const { thread, image } = task;
  const { setc } = resourceInstructions;
  setc(thread, defaultClock, SETC.INUSE_ON);
  for (const [{ callee }, module] of image.constructors) yield { callee: image.callable(callee, module), args: [] };
  setc(thread, defaultClock, CONTROL.START);

  const argv = task.reserve(COMMAND_LINE_BYTES);
  const argc = Math.max(systemCall(thread, SYSCALL.commandLine, argv, COMMAND_LINE_BYTES, 0), 0);
  const status = yield { callee: image.callable(entry, undefined), args: [argc, argv] };
  systemCall(thread, status === 0 ? SYSCALL.done : SYSCALL.exit, status, 0, 0);
  thread.pause(undefined);
  yield;
}

/** A barrier for the tiles in `used`, after which each connects its ends to those that the others allocated. */
function connectTiles(): Native {
  const allocated = new Map<number, number[]>();
  const waiting: Thread[] = [];
  return function* ({ thread, memory }, [ends, peers, count, used]) {
    const { tiles } = thread.tile.machine;
    const own = Array.from({ length: count }, () => resourceInstructions.getr(thread, TYPE.CHANEND));
    allocated.set(thread.tile.index, own);
    if (tiles.every(({ index }) => allocated.has(index) || !((used >>> index) & 1) || !tiles[index].busy)) {
      for (const other of waiting) other.wake();
    } else {
      waiting.push(thread);
      thread.pause(undefined);
    }
    yield;
    own.forEach((id, k) => {
      const peer = memory.loadWord(peers + 4 * k);
      const other = (peer & 0xff) === NO_PEER ? undefined : allocated.get(peer >>> 8)?.[peer & 0xff];
      memory.storeWord(ends + 4 * k, id);
      if (other !== undefined) resourceInstructions.setd(thread, id, other);
    });
  };
}

function* doSyscall({ thread }: Task, [number, a, b, c]: readonly number[]): NativeRun {
  const result = systemCall(thread, number, a, b, c);
  yield;
  return result;
}

export function startUpNatives(): [string, Native][] {
  return [
    ['_DoSyscall', doSyscall],
    ['__xc_connect_tiles', connectTiles()],
  ];
}
