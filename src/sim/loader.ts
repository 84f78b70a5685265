// Obeys the sectors of an executable: loads images, and starts tiles. Programs started by Call sectors run together,
// and must all be done before a later sector touches one of their tiles or starts anything for good.

import type { Machine } from '../machine/machine';
import { SYSCALL } from '../machine/syscalls';
import type { Thread } from '../machine/thread';
import type { Tile } from '../machine/tile';
import { Image } from '../object/image';
import type { Sector } from '../object/xe';
import { ramBase } from '../platform/resources';
import { Refusal } from '../source/diagnostic';
import type { Core } from './core';
import * as messages from './messages';

/** The nanoseconds between one stage and the next, in which the last messages of set-up code arrive. */
const STAGE_GAP = 1000;

interface Block {
  readonly address: number;
  readonly bytes: Uint8Array;
}

type Step =
  | { readonly kind: 'load'; readonly tile: Tile; readonly blocks: readonly Block[]; readonly image: Image | undefined }
  | { readonly kind: 'call' | 'goto'; readonly tile: Tile; readonly address: number };

/** Checks the whole file first, so that nothing runs if any of it is wrong. */
function planSteps(machine: Machine, sectors: readonly Sector[], path: string): Step[] {
  const entries = new Map<Tile, number | undefined>();
  const steps = sectors.flatMap((sector): Step[] => {
    if (!('tile' in sector)) return [];
    const index = machine.platform.tiles.findIndex(
      ({ node, number }) => node === sector.node && number === sector.tile,
    );
    if (index < 0) throw new Refusal(messages.noSuchTile(path, sector));
    const tile = machine.tiles[index];
    if (!('bytes' in sector)) {
      if (!entries.has(tile)) throw new Refusal(messages.nothingLoaded(path, tile.name));
      return [{ kind: sector.kind, tile, address: entries.get(tile) ?? sector.address }];
    }
    const image = sector.kind === 'elf' ? new Image(sector.bytes, path) : undefined;
    const blocks = (image?.segments ?? [sector]).filter(({ bytes }) => bytes.length > 0);
    const outside = blocks.find(({ address, bytes }) => !tile.memory.holds(address, bytes.length));
    if (outside) throw new Refusal(messages.outsideMemory(path, outside.address, outside.bytes.length));
    entries.set(tile, image && (image.entry || ramBase));
    return [{ kind: 'load', tile, blocks, image }];
  });
  if (!steps.some(({ kind }) => kind === 'goto')) throw new Refusal(messages.nothingToRun(path));
  return steps;
}

const firstCore = (tile: Tile): Core => tile.threads[0].runner as Core;

export class Loader {
  private readonly steps: readonly Step[];
  private done = 0;
  private readonly calling = new Set<Tile>();

  constructor(
    private readonly machine: Machine,
    sectors: readonly Sector[],
    path: string,
  ) {
    this.steps = planSteps(machine, sectors, path);
  }

  /** The image with which a tile ends up. */
  finalImage(tile: Tile): Image | undefined {
    const step = this.steps.findLast((each) => each.tile === tile && each.kind === 'load');
    return step?.kind === 'load' ? step.image : undefined;
  }

  /** Call it once the machine has its standard system calls. */
  start(): void {
    const { syscalls } = this.machine;
    for (const number of [SYSCALL.exit, SYSCALL.done]) {
      const standard = syscalls.get(number);
      syscalls.set(number, (thread, status, b, c) => {
        const endsCall = this.calling.has(thread.tile) && (number === SYSCALL.done || status === 0);
        return endsCall ? this.endCall(thread) : (standard?.(thread, status, b, c) ?? 0);
      });
    }
    syscalls.set(SYSCALL.loadImage, ({ tile }, to, from, length) => {
      const segment = firstCore(tile).code.image?.segments.find(
        ({ address, bytes }) => from >= address && length >= 0 && from + length <= address + bytes.length,
      );
      const bytes = segment?.bytes.subarray(from - segment.address).subarray(0, length);
      return bytes && tile.memory.write(to, bytes) ? 0 : -1;
    });
    this.advance();
  }

  private endCall(thread: Thread): number {
    const { machine, calling } = this;
    thread.pause(undefined);
    thread.tile.busy = false;
    calling.delete(thread.tile);
    if (calling.size === 0) machine.alarm(() => this.advance()).set(machine.now + STAGE_GAP);
    return 0;
  }

  private advance(): void {
    for (; this.done < this.steps.length; this.done++) {
      const step = this.steps[this.done];
      const { tile } = step;
      const core = firstCore(tile);
      if (this.calling.has(tile) || (step.kind === 'goto' && this.calling.size > 0)) return;
      if (step.kind === 'load') {
        for (const { address, bytes } of step.blocks) tile.memory.write(address, bytes);
        core.code.adopt(step.image);
        continue;
      }
      if (step.kind === 'call') this.calling.add(tile);
      core.startAt(step.address | 0);
      core.thread.boot();
    }
  }
}
