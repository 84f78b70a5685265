// Finds the places and the chains of calls that explain why a tile cannot be linked.

import { resourceOf } from '../object/model';
import { reach } from '../object/relocations';
import type { Diagnostic, Note } from '../source/diagnostic';
import type { Chunk, Fixup } from './chunks';
import * as messages from './messages';
import { placeAt, placeOf } from './places';
import { isLoaded } from './reach';
import type { Fault } from './relocate';
import {
  callSite,
  heaviestChain,
  type Par,
  parsOf,
  sourceName,
  type Step,
  stepFor,
  stepOf,
  stepsUnder,
  taskNeed,
} from './tasks';
import { type Counted, limits, memoryBytes, stackBytes, type Tile } from './tile';
import { linkedSize } from './write-image';

const MAX_NOTES = 12;
const LARGEST_SHOWN = 5;

function callNotes(tile: Tile, chain: readonly Step[]): Note[] {
  const calls = chain.slice(1).map((callee, index) => ({ caller: chain[index], callee }));
  return calls
    .filter(
      ({ caller, callee }) =>
        caller.definition && (caller.name !== callee.name || callee.definition?.name === callee.name),
    )
    .slice(-MAX_NOTES)
    .map(({ caller, callee }) =>
      messages.calls(caller.name, callee.name, callSite(tile, caller.definition!, callee.definition)),
    );
}

function explainUnbounded(tile: Tile, { piece }: Chunk, { relocation }: Fixup): Diagnostic {
  const target = tile.values.resolve(relocation.symbol)!;
  const isUnbounded = ({ value }: Step): boolean => value.unknown !== undefined;
  const candidates = resourceOf(target.name) ? [stepOf(tile, target)] : stepsUnder(tile, target);
  const first = candidates.find(isUnbounded) ?? candidates[0];
  const chain = heaviestChain(tile, first, 'nstackwords');
  const task = parsOf(tile)
    .flatMap(({ tasks }) => tasks)
    .find(({ branches }) => branches.some((branch) => tile.table.find(branch) === first.definition));
  const at = task?.at ?? placeAt(piece.section, relocation.offset);
  const last = chain[chain.length - 1];
  const obstacle = tile.values.needs.obstacles.get(last.need);
  const notes = callNotes(tile, chain);
  if (obstacle)
    return messages.obstructedStack(
      last.name,
      obstacle.kind,
      at,
      placeAt(obstacle.piece.section, obstacle.offset),
      notes,
    );
  const cycle = chain.slice(chain.findIndex(({ need }) => need === last.need)).map(({ name }) => name);
  return messages.recursiveStack(cycle, at, notes);
}

export function explainFault(tile: Tile, chunk: Chunk, fixup: Fixup, fault: Fault): Diagnostic {
  const { offset, symbol, type } = fixup.relocation;
  const at = placeAt(chunk.piece.section, offset);
  if (fault.kind === 'misaligned') return messages.misaligned(symbol.name, type.base, at);
  if (fault.kind === 'unloaded') return messages.notLoaded(symbol.name, fault.section, at);
  if (fault.kind === 'range') {
    const limit = type.field === 'u6' || type.field === 'u10' ? reach(type, fixup.grown ? 4 : type.size) : undefined;
    return messages.outOfRange(symbol.name, type.base, fault.field, limit, at);
  }
  const { reason, symbol: culprit } = fault.value.unknown!;
  if (reason === 'unbounded') return explainUnbounded(tile, chunk, fixup);
  if (reason === 'undefined') return messages.undefinedSymbol(culprit.name, [at], undefined, undefined);
  return reason === 'cycle'
    ? messages.cyclicExpression(culprit.name || symbol.name, at)
    : messages.divisionByZero(symbol.name, at);
}

/** Points at the innermost function that is over the limit by itself, and at its greediest `par` if it has one. */
export function explainExhaustion(tile: Tile, resource: Counted): Diagnostic {
  const [used, limit] = [tile.usage[resource].number, limits[resource]];
  const chain = heaviestChain(tile, stepFor(tile, tile.entry, resource), resource);
  const depth = Math.max(
    0,
    chain.findLastIndex(({ value }) => value.number > limit),
  );
  const culprit = chain[depth];
  const totalOf = ({ tasks }: Par): number => tasks.reduce((sum, task) => sum + taskNeed(tile, task, resource), 0);
  const [par] = parsOf(tile)
    .filter(({ parent }) => parent === culprit.definition)
    .sort((a, b) => totalOf(b) - totalOf(a));
  const callee: Step | undefined = chain[depth + 1];
  const parMatters = par && totalOf(par) >= (callee?.value.number ?? 0);

  const notes: Note[] = [];
  let accounted = 0;
  if (parMatters) {
    accounted = totalOf(par);
    for (const task of par.tasks) {
      const need = taskNeed(tile, task, resource);
      if (need) notes.push(messages.taskTakes(task.name, task.branches.length, need, resource, task.at));
    }
  } else if (callee) {
    accounted = callee.value.number;
    notes.push(
      messages.taskTakes(
        callee.name,
        1,
        accounted,
        resource,
        callSite(tile, culprit.definition ?? tile.entry, callee.definition),
      ),
    );
  }
  const place = placeOf(culprit.definition ?? tile.entry);
  if (culprit.value.number > accounted)
    notes.push(messages.holds(culprit.name, culprit.value.number - accounted, resource, place));
  if (chain[0].value.number > culprit.value.number)
    notes.push(messages.callersTake(chain[0].value.number - culprit.value.number, resource));
  if (used > chain[0].value.number) notes.push(messages.globalsTake(used - chain[0].value.number, resource));
  notes.push(...callNotes(tile, chain.slice(0, depth + 1)));
  return messages.tooMany(tile.name, resource, used, limit, parMatters ? par.at : place, notes);
}

export function explainMemory(tile: Tile): Diagnostic {
  const { layout } = tile;
  const largest = layout.files
    .flatMap(({ symbols }) =>
      symbols.filter(({ piece, size }) => size && piece && isLoaded(piece.section) && layout.chunks.has(piece)),
    )
    .map((symbol) => ({ symbol, size: linkedSize(symbol, layout) }))
    .sort((a, b) => b.size - a.size)
    .slice(0, LARGEST_SHOWN)
    .map(({ symbol, size }) => messages.takesBytes(`'${sourceName(symbol.name)}'`, size, placeOf(symbol)));
  const [total, code, stack] = [memoryBytes(tile), layout.code.size, stackBytes(tile)];
  const deepest = heaviestChain(tile, stepFor(tile, tile.entry, 'nstackwords'), 'nstackwords').slice(0, MAX_NOTES);
  const notes =
    stack > total / 10
      ? [
          messages.deepestCalls(
            deepest.map(({ name }) => name),
            placeOf(tile.entry),
          ),
          ...largest,
        ]
      : largest;
  return messages.outOfMemory(tile.name, { total, code, stack }, placeOf(tile.entry), notes);
}
