// Compiles XC to optimised IR, with the verifier on, and asks what is left where.

import { Dominators } from '../../src/ir/dominators';
import { Loops } from '../../src/ir/loops';
import { verifyFunction } from '../../src/ir/verify';
import { lower } from '../../src/lower/lower';
import { optimise } from '../../src/opt/optimise';
import { analyse } from '../../src/sema/analyse';
import { parseText } from '../support/syntax';

export function lowered(source) {
  const refuse = ({ severity, message }) => {
    if (severity === 'error') throw new Error(message);
  };
  const { unit, diagnostics } = parseText(source);
  diagnostics.forEach(refuse);
  return lower(analyse(unit, refuse), refuse);
}

const nameOf = (node) => (node.op === 'machine' ? node.data.operation : node.op);

/** Describes the function `f`: `count(op)` in all, `inLoops(op)`, and its `nodes(op)`. */
export function optimised(source, level = 2) {
  const module = lowered(source);
  optimise(module, { level, afterPass: (_, fn) => verifyFunction(fn) });
  const fn = module.functions.find(({ name }) => name === 'f');
  const loops = new Loops(fn, new Dominators(fn));
  const nodes = (op) =>
    fn.blocks.flatMap((block) => [...block.instructions, block.terminator]).filter((node) => nameOf(node) === op);
  return {
    module,
    fn,
    nodes,
    loops: loops.all.length,
    count: (op) => nodes(op).length,
    inLoops: (op, depth = 1) => nodes(op).filter(({ block }) => loops.of(block)?.depth >= depth).length,
    /** The constant that it returns. */
    result:
      nodes('return').length === 1 && nodes('return')[0].args[0]?.op === 'constant'
        ? nodes('return')[0].args[0].data
        : undefined,
  };
}
