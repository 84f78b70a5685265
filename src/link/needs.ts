// Finds the symbol that says how much of a resource a function needs: `f.nstackwords`, `f.maxthreads` and so on. It is
// looked for beside the function's definition, whatever its binding. Where there is none, one is derived from the code.

import { type Formula, isDefined, newSymbol, type ObjectSymbol, type Resource, resourceOf } from '../object/model';
import { scanStack, type StackUse } from './stack-scan';
import { symbolIn, type SymbolTable } from './symbol-table';

/** What a function that uses nothing needs. */
export const leastOf = (resource: Resource): number => (resource === 'maxthreads' ? 1 : 0);

export class Needs {
  /** Derived stack needs that are only a lower bound, and why. */
  readonly obstacles = new Map<ObjectSymbol, NonNullable<StackUse['obstacle']>>();
  private readonly scans = new Map<ObjectSymbol, StackUse>();
  private readonly found: Record<Resource, Map<ObjectSymbol, ObjectSymbol>> = {
    nstackwords: new Map(),
    maxthreads: new Map(),
    maxtimers: new Map(),
    maxchanends: new Map(),
  };

  constructor(
    private readonly table: SymbolTable,
    private readonly valueOf: (symbol: ObjectSymbol) => number | undefined,
  ) {}

  /** The definition of the function that a resource symbol describes. */
  functionOf({ file, name }: ObjectSymbol): ObjectSymbol | undefined {
    const { owner } = resourceOf(name)!;
    const named = symbolIn(file, owner);
    let found = named ? this.table.bind(named) : this.table.require(owner);
    const aliases = new Set<ObjectSymbol>();
    while (found?.formula?.operator === '+' && typeof found.formula.operands[0] === 'object' && !aliases.has(found)) {
      aliases.add(found);
      found = this.table.bind(found.formula.operands[0]);
    }
    return found;
  }

  /** What a use of a resource symbol stands for. */
  resolve(symbol: ObjectSymbol, owner: string, resource: Resource): ObjectSymbol | undefined {
    const named = symbolIn(symbol.file, owner);
    if (isDefined(symbol) && !(named?.binding === 'weak' && isDefined(named))) return symbol;
    const definition = this.functionOf(symbol);
    if (definition) return this.of(definition, resource);
    return named?.binding === 'weak' ? this.derive(named, resource) : this.table.find(symbol);
  }

  of(definition: ObjectSymbol, resource: Resource): ObjectSymbol {
    let need = this.found[resource].get(definition);
    if (!need)
      this.found[resource].set(
        definition,
        (need = this.stated(definition, resource) ?? this.derive(definition, resource)),
      );
    return need;
  }

  /** Another file may state the need of a global function, unless it is speaking of a weak definition of its own. */
  private stated({ file, name, binding }: ObjectSymbol, resource: Resource): ObjectSymbol | undefined {
    for (const suffix of resource === 'maxthreads' ? [resource, 'maxcores'] : [resource]) {
      const beside = symbolIn(file, `${name}.${suffix}`);
      if (beside && isDefined(beside)) return beside;
      const elsewhere = binding === 'local' ? undefined : this.table.definitions.get(`${name}.${suffix}`);
      if (elsewhere && !symbolIn(elsewhere.file, name)?.piece) return elsewhere;
    }
    return undefined;
  }

  private scan(definition: ObjectSymbol): StackUse {
    let use = this.scans.get(definition);
    if (use) return use;
    // A frame may be sized by an expression over this very function's needs.
    this.scans.set(definition, (use = { deepest: 0, calls: new Map() }));
    if (definition.piece) this.scans.set(definition, (use = scanStack(definition, this.valueOf)));
    return use;
  }

  /** Only the stack is measured. Of threads, timers and chanends, a function is taken to need what its callees do. */
  private derive(definition: ObjectSymbol, resource: Resource): ObjectSymbol {
    const { file } = definition;
    const { deepest, calls, obstacle } = this.scan(definition);
    const isStack = resource === 'nstackwords';
    const computed = (name: string, formula: Formula): ObjectSymbol => ({
      ...newSymbol(file, name),
      absolute: true,
      formula,
    });
    let most: ObjectSymbol | number = isStack ? deepest : leastOf(resource);
    for (const [callee, depth] of calls) {
      const need = newSymbol(file, `${callee.name}.${resource}`);
      most = computed('', {
        operator: '$M',
        operands: [most, isStack ? computed('', { operator: '+', operands: [need, depth] }) : need],
      });
    }
    const result = computed(`${definition.name}.${resource}`, { operator: '+', operands: [most, 0] });
    if (obstacle && isStack) this.obstacles.set(result, obstacle);
    return result;
  }
}
