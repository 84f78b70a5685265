// Fills in `Contents` for the private variables that hold indices. They are first taken to hold only their initial
// values, and the functions that write them are analysed again until no store does more than was assumed.

import type { Value } from '../../ir/ir';
import type { Loops } from '../../ir/loops';
import { forEachNode } from '../../ir/uses';
import { baseOf, Use, useOf } from '../memory/address-uses';
import type { Program } from '../program';
import type { Unit } from '../unit';
import { RangeAnalysis } from './analysis';

const mostStores = 40;
const mostRounds = 8;

/** Adds the variables from which the function loads what it then checks. */
function findIndexSources(unit: Unit, names: Set<string>): void {
  const { blocks } = unit.fn;
  let loops: Loops | undefined;
  const values = new Set<Value>();
  for (const { instructions } of blocks)
    for (const { op, args } of instructions) if (op === 'check') values.add(args[0]);
  for (const { op, args, block } of values) {
    if (op === 'load') {
      const base = baseOf(args[0]);
      // A loop keeps a scalar in a register, and checks it on the way in.
      const isScalar = args[0] === base || (args[0].args[0] === base && args[0].args[1].op === 'constant');
      if (base.op === 'symbol' && !(isScalar && (loops ??= unit.loops()).of(block!))) names.add(base.data);
    } else if (['ltu', 'phi', 'add', 'sub', 'sext', 'and'].includes(op))
      for (const operand of args) values.add(operand);
  }
}

/** The functions that store to each of these variables, leaving out those that are written in any other way. */
function findWriters(program: Program, units: readonly Unit[], names: ReadonlySet<string>): Map<string, Unit[]> {
  const isFollowable = (name: string): boolean =>
    ((program.globalUses.get(name) ?? Use.any) & (Use.write | Use.escape)) === Use.write;
  const writers = new Map([...names].filter(isFollowable).map((name): [string, Unit[]] => [name, []]));
  const mentionsAny = ({ fn }: Unit): boolean =>
    [...fn.leaves.values()].some((leaf) => leaf.op === 'symbol' && writers.has(leaf.data));
  for (const unit of writers.size ? units.filter(mentionsAny) : []) {
    forEachNode(unit.fn, (node) => {
      node.args.forEach((operand, index) => {
        const base = baseOf(operand);
        if (base.op !== 'symbol' || !writers.has(base.data) || !(useOf(program, node, index) & Use.write)) return;
        if (node.op !== 'store' || writers.get(base.data)!.push(unit) > mostStores) writers.delete(base.data);
      });
    });
  }
  return writers;
}

export function surveyContents(program: Program, units: readonly Unit[]): void {
  const { contents } = program;
  const names = new Set<string>();
  for (const unit of units) findIndexSources(unit, names);
  const writers = findWriters(program, units, names);
  for (const name of writers.keys()) contents.writes.set(name, new Map());

  const analysed = new Set([...writers.values()].flat());
  const survey = (narrowing: boolean): boolean => {
    let grew = false;
    for (const unit of analysed) {
      const analysis = new RangeAnalysis(unit, undefined);
      analysis.run({
        instruction(node) {
          if (node.op === 'store' && contents.record(node, analysis.knowledge, narrowing)) grew = true;
        },
      });
    }
    return grew;
  };
  for (let round = 1; survey(false); round++) if (round === mostRounds) return contents.writes.clear();
  survey(true);
}
