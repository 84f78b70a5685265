// The state of instruction selection in one function.
//
// Selection runs backwards. Asking for a value's register is what makes the value needed, so an instruction that every
// user has folded into an operand is passed over when its turn comes.

import type { AnyNode, Value } from '../../ir/ir';
import { resultCount } from '../../ir/nodes';
import { countUses } from '../../ir/uses';
import { numberTable } from '../../ir/tables';
import type { Span } from '../../source/span';
import { type Code, type CodeBlock, type Constraints, createStep, type Immediate } from '../code';
import type { Operation, Recipe, Step } from '../code';
import { NO_REGISTER, type RegisterSet } from '../registers';
import type { Graph } from './graph';
import { displacement, numberRecipe, Recipes, type Symbols } from './recipes';

export interface Surroundings extends Symbols {
  /** The caller-saved registers that each function compiled so far may change. */
  readonly clobbers: ReadonlyMap<string, RegisterSet>;
}

/** Keys for shared recipes: a number is its own key, and the rest lie above the numbers. */
const keyOf = (id: number, bytes: number, loaded: boolean): number => (4 * id + 2 * +loaded + 2) * 2 ** 32 + bytes;

export class Selector {
  readonly recipes: Recipes;
  block: CodeBlock;
  span: Span | undefined;
  private readonly useCounts: readonly number[];
  private readonly registers: number[];
  private readonly resultRegisters = new Map<Value, number[]>();

  constructor(
    readonly code: Code,
    private readonly graph: Graph,
    readonly surroundings: Surroundings,
  ) {
    this.recipes = new Recipes(code, surroundings);
    this.block = code.blocks[0];
    this.useCounts = countUses(code.fn);
    this.registers = numberTable(code.fn.valueCount, NO_REGISTER);
  }

  temporary(): number {
    this.code.anchors.push(undefined);
    return this.code.recipes.push(undefined) - 1;
  }

  /** The register that holds an operand. */
  use(value: Value): number {
    if (this.registers[value.id] !== NO_REGISTER) return this.registers[value.id];
    if (value.op === 'constant') return this.number(value.data);
    const recipe = this.recipes.of(value);
    if (!recipe) return this.define(value);
    const { base, bytes } = displacement(value.op === 'load' ? value.args[0] : value);
    return this.share(keyOf(base.id, bytes, value.op === 'load'), recipe);
  }

  /** For an operand that has to be put in a particular register, where keeping a constant at hand gains nothing. */
  pass(value: Value): number {
    const recipe = this.recipes.of(value);
    return recipe ? this.once(recipe) : this.define(value);
  }

  number(value: number): number {
    return this.share(value | 0, numberRecipe(value | 0));
  }

  /** The address `bytes` beyond `base`, if one instruction can make it. */
  address(base: Value, bytes: number): number | undefined {
    const recipe = this.recipes.addressOf(base, bytes);
    return recipe && this.share(keyOf(base.id, bytes, false), recipe);
  }

  once(recipe: Recipe, anchor = this.block): number {
    this.code.anchors.push(anchor);
    return this.code.recipes.push(recipe) - 1;
  }

  define(value: Value): number {
    if (this.registers[value.id] === NO_REGISTER)
      this.registers[value.id] = value.op === 'result' ? this.results(value.args[0])[value.data] : this.temporary();
    return this.registers[value.id];
  }

  /** The registers for all the results of an instruction. */
  results(value: Value): number[] {
    const count = resultCount(value);
    if (count < 2) return count ? [this.define(value)] : [];
    let results = this.resultRegisters.get(value);
    if (!results) {
      results = Array.from({ length: count }, (_, index) => (index ? this.temporary() : this.define(value)));
      this.resultRegisters.set(value, results);
    }
    return results;
  }

  isNeeded(value: Value): boolean {
    return this.registers[value.id] !== NO_REGISTER;
  }

  /** Whether a value is computed in the loop that is being selected, so that computing it here is no dearer. */
  isNear(value: Value): boolean {
    return !!value.block && this.graph.copies[value.block.id].loop === this.block.loop;
  }

  /** Whether the instruction being selected is a value's only user, and may do its work. */
  owns(value: Value): boolean {
    return this.useCounts[value.id] === 1 && this.isNear(value);
  }

  /** Whether nothing after the instruction being selected needs a value, which may therefore be overwritten. */
  diesHere(value: Value): boolean {
    return !this.isNeeded(value) && (this.isNear(value) || (value.op === 'parameter' && !this.block.loop));
  }

  emit(op: Operation, defs: number[], uses: number[], immediate?: Immediate, constraints?: Constraints): Step {
    const step = createStep(op, defs, uses, immediate, this.span);
    step.constraints = constraints;
    this.block.steps.push(step);
    return step;
  }

  /** Emits the step that carries out `node`. */
  perform(node: AnyNode, ...step: Parameters<Selector['emit']>): void {
    this.emit(...step).node = node;
  }

  /** Emits a step with one result, in a new register. */
  compute(op: Operation, uses: number[], immediate?: Immediate, constraints?: Constraints): number {
    return this.emit(op, [this.temporary()], uses, immediate, constraints).defs[0];
  }

  private share(key: number, recipe: Recipe): number {
    const scope = this.graph.scopes[this.block.index];
    const shared = (scope.registers ??= new Map<number, number>());
    let register = shared.get(key);
    if (register === undefined) shared.set(key, (register = this.once(recipe, scope.anchor)));
    return register;
  }
}
