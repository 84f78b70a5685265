// Register allocation, on SSA form.
//
// Values are coalesced into webs, and the webs given homes in order of weight, much as a graph colourer would. One walk
// over the blocks then assigns the registers. It follows the homes where it can and splits live ranges where it must:
// at loops, at calls, and wherever the registers run out. Last, moves on the edges make the blocks agree.

import { numberTable } from '../../ir/tables';
import type { Code } from '../code';
import { REGISTER_COUNT } from '../registers';
import { resolveEdges } from './edges';
import { findHomes } from './homes';
import { EMPTY, emptyState, type State, stateAtJoin } from './joins';
import { analyseLiveness } from './liveness';
import { LoopMeter } from './loops';
import { NextUses } from './next-use';
import { Spills } from './spills';
import { Walk } from './walk';
import { findWebs } from './webs';

/** Results and copies can take this many registers beyond the values that are live. */
const MARGIN = 2;

export function allocateRegisters(code: Code): void {
  const liveness = analyseLiveness(code);
  const webs = findWebs(code, liveness);
  const homes = findHomes(code, liveness, webs);
  const analyses = { code, liveness, webs, homes, loops: new LoopMeter(code, liveness, webs, homes) };
  const spills = new Spills(code, liveness, webs);
  const mayRunOut = liveness.pressure.some((pressure) => pressure + MARGIN > REGISTER_COUNT);
  const walk = new Walk(analyses, spills, mayRunOut ? new NextUses(code, liveness) : undefined);

  const entries: State[] = [];
  const exits: State[] = [];
  const live = numberTable(code.recipes.length);
  const ifLive = (value: number): number => (value !== EMPTY && live[value] ? value : EMPTY);
  for (const block of code.blocks) {
    const { predecessors, index } = block;
    const liveIn = liveness.liveIn[index];
    for (let at = 0; at < liveIn.length; at++) live[liveIn[at]] = 1;
    if (!predecessors.length) entries.push(emptyState());
    else if (predecessors.length > 1 || block.phis.length) entries.push(stateAtJoin(analyses, block, live, exits));
    else entries.push(exits[predecessors[0].index].map(ifLive));
    for (let at = 0; at < liveIn.length; at++) {
      live[liveIn[at]] = 0;
      if (block.isHeader && !entries[index].includes(liveIn[at]))
        spills.noteInSlot(liveIn[at], block, block.loop!.last);
    }
    exits.push(walk.run(block, entries[index]));
  }
  resolveEdges(analyses, entries, exits, spills);
}
