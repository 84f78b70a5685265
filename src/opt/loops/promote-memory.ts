// Keeps a global, a reference or an array element in a register while a loop changes it, and stores it on the way out.

import { splitEdge } from '../../ir/control-flow';
import { writesMemory } from '../../ir/effects';
import type { AnyNode, Value } from '../../ir/ir';
import { Replacements } from '../../ir/uses';
import { SsaVariables } from '../../ir/variables';
import type { SsaVariable } from '../../ir/variables';
import { Builder, nativeAccess } from '../builder';
import { completeSsa } from '../flow/complete-ssa';
import { baseOf, Use } from '../memory/address-uses';
import { Aliases, sameLocation } from '../memory/aliases';
import type { Location, MemoryAccess } from '../memory/aliases';
import type { Unit } from '../unit';
import { shapeLoops } from './shape';
import type { Shape } from './shape';

interface Candidate {
  readonly location: Location;
  readonly accesses: MemoryAccess[];
}

const mostAccesses = 300;

const isPlain = (node: AnyNode): node is MemoryAccess =>
  (node.op === 'load' || node.op === 'store') && node.data.mode === 'plain';

/** A slot may have lent its memory to another by the time that the loop ends. */
function sharesFrame(shape: Shape, base: Value): boolean {
  const own = base.op === 'slot' ? base.data.lifetime : undefined;
  const isRival = (other: Value): boolean => {
    const lifetime = other.op === 'slot' && other !== base ? other.data.lifetime : undefined;
    return lifetime !== undefined && (!own || lifetime.to < own.from || own.to < lifetime.from);
  };
  return (
    (own !== undefined || base.block !== undefined) &&
    shape.some(({ args }) => args.some((value) => isRival(baseOf(value))))
  );
}

function findCandidates(unit: Unit, shape: Shape, aliases: Aliases): Candidate[] {
  const nodes = shape.blocks.flatMap(({ instructions, terminator }) =>
    [...instructions, terminator].filter((node) => node.op === 'load' || writesMemory(node)),
  );
  if (nodes.length > mostAccesses) return [];
  const candidates: Candidate[] = [];
  for (const node of nodes) {
    if (!isPlain(node) || !shape.isInvariant(node.args[0])) continue;
    const location = { ...aliases.locate(node), distance: undefined };
    const found = candidates.find((other) => sameLocation(other.location, location));
    if (found) found.accesses.push(node);
    else candidates.push({ location, accesses: [node] });
  }

  const guards = ({ op, args }: AnyNode): boolean => op === 'call' || (op === 'check' && shape.isInvariant(args[0]));
  const certain = new Set<AnyNode>(shape.certainStart(guards));
  const isCertain = (access: MemoryAccess): boolean => certain.has(access);
  let free = shape.freeRegisters();
  return candidates.filter(({ location, accesses }) => {
    const stores = accesses.filter(({ op }) => op === 'store');
    const everyTurn = accesses.some(({ block }) => shape.runsEveryTurn(block!));
    if (!stores.length || (free <= 0 && !(everyTurn && unit.forSpeed))) return false;
    // Storing where the program might not is harmless only in an object that this thread is known to own.
    const { base } = location;
    const isOwned = base.op === 'slot' || base.op === 'symbol' || aliases.isExclusive(base);
    const isValid = isOwned && (aliases.isAlwaysValid(location) || accesses.some(isCertain));
    if ((!isValid && !stores.some(isCertain)) || sharesFrame(shape, base)) return false;
    const own = new Set<AnyNode>(accesses);
    if (nodes.some((node) => !own.has(node) && aliases.may(Use.read | Use.write, node, location))) return false;
    free--;
    return true;
  });
}

export function promoteMemory(unit: Unit): boolean {
  const { fn } = unit;
  const shapes = shapeLoops(unit).filter((shape) =>
    shape.some(({ op, args }) => op === 'store' && shape.isInvariant(args[0])),
  );
  if (!shapes.length) return false;
  const aliases = new Aliases(unit);
  const ssa = new SsaVariables(fn);
  const replacements = new Replacements(fn);
  let changed = false;

  for (const shape of shapes.reverse()) {
    const exits = shape.exits();
    if (
      !exits.length ||
      exits.some(([, to]) => to.terminator.op === 'dispatch') ||
      (unit.level === 's' && exits.length > 1)
    )
      continue;
    const candidates = findCandidates(unit, shape, aliases);
    if (!candidates.length) continue;
    changed = true;

    const build = new Builder(fn, shape.preheader);
    const variables = new Map<AnyNode, SsaVariable>();
    for (const { accesses } of candidates) {
      const [{ args, data }] = accesses;
      const variable: SsaVariable = new Map([
        [shape.preheader, build.emit('load', [args[0]], nativeAccess(data.width))],
      ]);
      for (const access of accesses) variables.set(access, variable);
    }
    for (const block of shape.blocks) {
      for (const node of build.refill(block)) {
        const variable = variables.get(node);
        build.span = node.span;
        if (!variable) build.append(node);
        else if (node.op === 'load') replacements.set(node, build.extend(ssa.read(variable, block), node.data));
        else variable.set(block, node.args[1]);
      }
    }
    for (const [from, to] of exits) {
      const values = candidates.map(({ accesses }) => ssa.read(variables.get(accesses[0])!, from));
      build.block = splitEdge(fn, from, to);
      candidates.forEach(({ accesses: [{ args, data, span }] }, index) => {
        build.span = span;
        build.emit('store', [args[0], values[index]], nativeAccess(data.width));
      });
    }
  }
  if (!changed) return false;
  completeSsa(fn, ssa, replacements);
  return true;
}
