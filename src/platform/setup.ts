// What must be written to each switch before messages can pass between nodes, and the small programs
// that write it. An executable runs them, as Call sectors, before it loads the user's program. Every
// link is enabled before any is greeted, since a HELLO sent to a link that is still disabled is lost.

import type { Family, Link, Platform } from './platform';

interface SetupProgram {
  /** It runs on tile 0 of this node. */
  readonly node: number;
  /** A whole program, which starts at `_start` and needs no library. */
  readonly assembly: string;
}

type Write = readonly [register: number, value: number];

const registers = { nodeId: 0x5, directions: 0xc, linkDirection: 0x20, linkSpeed: 0x80 };
const linkEnable = 2 ** 31;
const linkHello = 2 ** 24;
/** No route is given this direction, so a link that has it only receives. */
const noDirection = 7;

function linkSpeed(family: Family, { wires, delays: [token, symbol] }: Link): number {
  const gaps = family === 'XS1-L' ? (symbol << 11) + token : (Math.min(symbol, 15) << 8) + Math.min(token, 15);
  return linkEnable + (wires === 5 ? 2 ** 30 : 0) + gaps;
}

function linkWrites({ family, links }: Platform, node: number, flags: number): Write[] {
  return links.flatMap((link) =>
    link.ends
      .filter((end) => end.node === node)
      .flatMap((end): Write[] => [
        [registers.linkDirection + end.link, (end.direction ?? noDirection) << 8],
        [registers.linkSpeed + end.link, linkSpeed(family, link) + flags],
      ]),
  );
}

function routingWrites({ nodes, family }: Platform, node: number): Write[] {
  const { id, directions } = nodes[node];
  const table = (word: number): Write => [
    registers.directions + word,
    directions.slice(word * 8, word * 8 + 8).reduce((sum, direction, bit) => sum + direction * 16 ** bit, 0),
  ];
  return [...(family === 'XS1-L' ? [table(0), table(1)] : []), [registers.nodeId, id]];
}

/** A channel end's id shows the node's present id, which is the address of its switch. */
function assembly(writes: readonly Write[]): string {
  return `
  .text
  .globl _start
  .globl _DoSyscall
  .align 2
_start:
  ldap r11, writes
  mov r4, r11
  ldc r5, ${writes.length}
next:
  getr r0, 2
  shr r1, r0, 16
  shl r2, r1, 16
  ldc r3, 0xc30c
  or r2, r2, r3
  setd res[r0], r2
  ldc r2, 0xc0
  outct res[r0], r2
  shr r2, r1, 8
  outt res[r0], r2
  outt res[r0], r1
  ldw r1, r4[0]
  eq r6, r1, ${registers.nodeId}
  shr r2, r0, 8
  bf r6, replied
  ldc r2, 0xff
replied:
  outt res[r0], r2
  shr r2, r1, 8
  outt res[r0], r2
  outt res[r0], r1
  ldw r1, r4[1]
  out res[r0], r1
  outct res[r0], 1
  bt r6, written
  inct r1, res[r0]
  chkct res[r0], 1
written:
  freer res[r0]
  add r4, r4, 8
  sub r5, r5, 1
  bt r5, next
  ldc r0, 7
  bl _DoSyscall
  clre
  waiteu
_DoSyscall:
  retsp 0
  .align 4
writes:
${writes.map(([register, value]) => `  .word ${register}, 0x${value.toString(16)}\n`).join('')}`;
}

/** Stages to be run one after another; the programs of one stage may run together. Empty for a lone node. */
export function setupStages(platform: Platform): SetupProgram[][] {
  const { nodes, family } = platform;
  if (nodes.length === 1 && nodes[0].id === 0) return [];
  const stage = (writes: (node: number) => Write[]): SetupProgram[] =>
    nodes.map((_, node) => ({ node, assembly: assembly(writes(node)) }));
  const enable = stage((node) => [...linkWrites(platform, node, 0), ...routingWrites(platform, node)]);
  const greets = family === 'XS1-L' && nodes.length > 1;
  return greets ? [enable, stage((node) => linkWrites(platform, node, linkHello))] : [enable];
}
