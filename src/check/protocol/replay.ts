// Plays the traces of a `par`'s threads against each other, until no thread can go on.
//
// Communication is deterministic, so the order of play does not matter. A stream is taken to buffer any amount, which can
// hide a deadlock but not invent one.

import { agree, arePartners, type Channel } from './operations';
import type { Step, Trace } from './trace';

export type Finding =
  | { readonly kind: 'mismatch'; readonly first: Step; readonly second: Step }
  /** The thread at the other end, if there is one, will not use the channel again. */
  | {
      readonly kind: 'abandoned';
      readonly step: Step;
      readonly peer: number | undefined;
      readonly last: Step | undefined;
    }
  /** Each waits for the thread that waits in the next. */
  | { readonly kind: 'cycle'; readonly steps: readonly Step[] };

interface Player {
  readonly trace: Trace;
  position: number;
  /** Bytes of the current step that have been transferred. */
  done: number;
  inTransaction: boolean;
  /** Bytes that streams hold for this thread. */
  readonly buffered: Map<Channel, number>;
}

const currentStep = ({ trace, position }: Player): Step | undefined => trace.steps.at(position);

export function replay(traces: readonly Trace[]): Finding[] {
  const players = traces.map((trace): Player => ({
    trace,
    position: 0,
    done: 0,
    inTransaction: false,
    buffered: new Map(),
  }));
  const peerOf = (thread: number, { channel }: Step): number | undefined =>
    channel.threads.find((other) => other !== thread);
  const ready = [...players.keys()];
  for (let thread = ready.pop(); thread !== undefined; thread = ready.pop()) {
    const step = currentStep(players[thread]);
    const peer = step && peerOf(thread, step);
    if (step && advance(players[thread], step, peer === undefined ? undefined : players[peer]))
      ready.push(peer ?? thread, thread);
  }

  const findings: Finding[] = [];
  const waitsFor = new Map<number, number>();
  players.forEach((player, thread) => {
    const step = currentStep(player);
    if (!step) return;
    const peer = peerOf(thread, step);
    const { steps = [], complete = true } = peer === undefined ? {} : traces[peer];
    const position = peer === undefined ? 0 : players[peer].position;
    const isOnChannel = ({ channel }: Step): boolean => channel === step.channel;
    if (complete && !steps.slice(position).some(isOnChannel))
      findings.push({ kind: 'abandoned', step, peer, last: steps.findLast(isOnChannel) });
    else if (peer === undefined || position === steps.length) return;
    else if (!isOnChannel(steps[position])) waitsFor.set(thread, peer);
    else if (thread < peer) findings.push({ kind: 'mismatch', first: step, second: steps[position] });
  });
  for (const cycle of cyclesIn(waitsFor))
    findings.push({ kind: 'cycle', steps: cycle.map((thread) => currentStep(players[thread])!) });
  return findings;
}

function advance(player: Player, step: Step, peer: Player | undefined): boolean {
  const { channel, kind, size } = step;
  if (channel.streaming) {
    const receiver = kind === 'output' ? peer : player;
    const held = (receiver?.buffered.get(channel) ?? 0) + (kind === 'output' ? size : -size);
    if (held < 0) return false;
    receiver?.buffered.set(channel, held);
    player.position++;
    return true;
  }
  const other = peer && currentStep(peer);
  if (!peer || other?.channel !== channel) return false;
  // Within a transaction only the totals in each direction need agree.
  if (!(player.inTransaction ? arePartners(step, other) : agree(step, other, false))) return false;
  const bytes = Math.min(size - player.done, other.size - peer.done);
  for (const [side, { size }] of [
    [player, step],
    [peer, other],
  ] as const) {
    side.done += bytes;
    if (side.done === size) [side.position, side.done] = [side.position + 1, 0];
    if (kind !== 'input' && kind !== 'output') side.inTransaction = kind !== 'end';
  }
  return true;
}

function cyclesIn(next: ReadonlyMap<number, number>): number[][] {
  const cycles: number[][] = [];
  const seen = new Set<number>();
  for (const start of next.keys()) {
    const path: number[] = [];
    let thread: number | undefined = start;
    for (; thread !== undefined && !seen.has(thread); thread = next.get(thread)) {
      seen.add(thread);
      path.push(thread);
    }
    if (thread !== undefined && path.includes(thread)) cycles.push(path.slice(path.indexOf(thread)));
  }
  return cycles;
}
