// Runs a fragment of assembly on thread 0, with no start-up code, and gives the registers that it ends with.

import { MemoryHost } from '../../src/machine/memory-host';
import { simulate } from '../../src/sim/simulate';
import { buildAssembly } from '../support/assembly';

/** Starts threads at `slave`, on the synchroniser r7. */
export function startSlaves(count) {
  return `getr r7, 3\n ldap r11, slave\n ${'getst r0, res[r7]\n init t[r0]:pc, r11\n'.repeat(count)} msync res[r7]`.replace(
    'ldap r11, slave',
    count ? '$&' : '',
  );
}

export function executableOf(body, functions = '') {
  return buildAssembly(`.text\n .globl _start\n .globl _DoSyscall\n .align 4
    _start: ldc r0, 0x1f00\n shl r0, r0, 4\n set sp, r0\n ${body}
    ldc r0, 0\n ldc r1, 0\n bl _DoSyscall\n ${functions}\n .align 2\n _DoSyscall: retsp 0\n`);
}

export async function runAssembly(body, { functions = '', host = new MemoryHost(), ...options } = {}) {
  const run = await simulate(executableOf(body, functions), { host, maxCycles: 1e11, ...options });
  const status = run.finish();
  return {
    run,
    status,
    stdout: host.stdout,
    stderr: host.stderr,
    r: [...run.machine.tiles[0].threads[0].runner.registers],
  };
}
