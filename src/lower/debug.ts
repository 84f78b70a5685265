// Describes a unit's functions and static variables for `-g`. Resources are described as words named after their type.

import type { DebugInfo, DebugMember, DebugName, DebugType } from '../ir/debug';
import type { Unit, Variable } from '../sema/tree';
import { type IntegerType, type RecordDefinition, sizeOf, type Type } from '../sema/types';

class TypeDescriber {
  private readonly known = new Map<unknown, DebugType>();
  /** For each type, those made from it, by how. */
  private readonly derived = new Map<DebugType | undefined, Map<string, DebugType>>();

  describe(type: Type): DebugType | undefined {
    let described = this.unqualified(type);
    for (const kind of ['const', 'volatile'] as const)
      if (type[kind]) described = this.derive(described, kind, { kind, target: described });
    return described;
  }

  private unqualified(type: Type): DebugType | undefined {
    switch (type.kind) {
      case 'integer':
        return this.integer(type);
      case 'floating':
        return this.once(type.rank, { kind: 'base', name: type.rank, size: sizeOf(type), encoding: 'float' });
      case 'array': {
        const element = this.describe(type.element)!;
        return this.derive(element, `[${type.length}]`, { kind: 'array', element, length: type.length });
      }
      case 'record':
        return this.record(type.definition);
      case 'reference':
      case 'pointer': {
        const target = this.describe(type.target);
        const address = this.derive(target, type.kind, { kind: type.kind, target });
        return type.kind === 'pointer' && type.safety !== 'unsafe' ? this.safePointer(address) : address;
      }
      case 'resource':
        return this.word(type.resource === 'tile' ? 'tileref' : type.resource);
      case 'interface':
        return this.word(`interface ${type.definition.tag ?? ''}`.trim());
      case 'list':
        return this.results(type.items);
      default:
        return undefined;
    }
  }

  /** Several results are shown as a structure. */
  results(types: readonly Type[]): DebugType | undefined {
    if (types.length < 2) return types[0] && this.describe(types[0]);
    let size = 0;
    const members = types.map((type, index) => {
      const offset = size;
      size += Math.ceil(sizeOf(type) / 4) * 4;
      return { name: `result${index}`, offset, type: this.describe(type)! };
    });
    return { kind: 'struct', name: undefined, size, members };
  }

  private integer(type: IntegerType): DebugType {
    const { rank, signed, enumeration } = type;
    if (enumeration)
      return this.once(enumeration, { kind: 'enum', name: enumeration.tag, values: enumeration.members });
    const sign = signed ? 'signed' : 'unsigned';
    const name = rank === 'bool' ? '_Bool' : signed && rank !== 'char' ? rank : `${sign} ${rank}`;
    const encoding = rank === 'bool' ? 'boolean' : rank === 'char' ? (`${sign} char` as const) : sign;
    return this.once(name, { kind: 'base', name, size: sizeOf(type), encoding });
  }

  private word(name: string): DebugType {
    return this.once(name, { kind: 'base', name, size: 4, encoding: 'unsigned' });
  }

  private record(definition: RecordDefinition): DebugType {
    const known = this.known.get(definition);
    if (known) return known;
    const { keyword, tag, layout } = definition;
    const members: DebugMember[] = [];
    const record = this.once(definition, { kind: keyword, name: tag, size: layout?.size, members });
    for (const { name, offset, type } of layout?.members ?? [])
      members.push({ name, offset, type: this.describe(type)! });
    return record;
  }

  private safePointer(address: DebugType): DebugType {
    const members = [
      { name: 'address', offset: 0, type: address },
      { name: 'base', offset: 4, type: address },
      { name: 'size', offset: 8, type: this.word('unsigned int') },
    ];
    return this.derive(address, 'safe', { kind: 'struct', name: undefined, size: 12, members });
  }

  private once(key: unknown, type: DebugType): DebugType {
    if (!this.known.has(key)) this.known.set(key, type);
    return this.known.get(key)!;
  }

  private derive(from: DebugType | undefined, how: string, type: DebugType): DebugType {
    const made = this.derived.get(from) ?? new Map<string, DebugType>();
    this.derived.set(from, made);
    if (!made.has(how)) made.set(how, type);
    return made.get(how)!;
  }
}

export function describeUnit({ functions, variables }: Unit): DebugInfo {
  const types = new TypeDescriber();
  const describe = ({ name, span, type }: Variable): DebugName => ({ name, span, type: types.describe(type) });
  return {
    functions: new Map(
      functions.flatMap(({ name, type, definition }) => {
        if (!definition) return [];
        const { span, parameters } = definition;
        return [[name, { name, span, type: types.results(type.results), parameters: parameters.map(describe) }]];
      }),
    ),
    variables: new Map(
      variables.filter(({ defined }) => defined).map((variable) => [variable.symbol, describe(variable)]),
    ),
  };
}
