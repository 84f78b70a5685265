// The ABI's type strings: reading them, comparing a declaration with its definition, and showing them as XC.

export interface Type {
  /** One letter each. */
  readonly qualifiers: string;
  /** Such as `si`, `a`, `&`, `f` or `p:32`. */
  readonly name: string;
  /** The bound of an array (empty if it is passed as a hidden parameter), or the name of a struct or member. */
  readonly label: string;
  /** What is in parentheses: an element, a referent or parameters. */
  readonly inner: readonly Type[];
  /** What is in braces: results or members. */
  readonly members: readonly Type[];
}

const MAX_DEPTH = 200;

/** Undefined if the string is malformed. */
export function parseType(text: string): Type | undefined {
  let [at, failed] = [0, false];
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found?.[1];
  };
  const list = (close: string, depth: number): Type[] => {
    const items = [];
    if (text[at] !== close)
      do items.push(type(depth + 1));
      while (!failed && take(/(,)/y));
    failed ||= text[at++] !== close;
    return items;
  };
  const type = (depth: number): Type => {
    const qualifiers = take(/([a-z]+):(?!\d)/y) ?? '';
    const name = take(/([a-z]+(?::\d+)?|&|-?\d+)/y) ?? '';
    failed ||= !name || depth > MAX_DEPTH;
    let [label, inner, members]: [string, Type[], Type[]] = ['', [], []];
    if (failed) return { qualifiers, name, label, inner, members };
    const tag = take(/\(([\w$.]*)\)(?=\{)/y);
    if (take(/(\{)/y)) members = list('}', depth);
    if (take(/(\()/y)) {
      if (name === 'a' || name === 'b') label = take(/([^:()]*):/y) ?? '';
      inner = list(')', depth);
    }
    return { qualifiers, name, label: tag ?? label, inner, members };
  };
  const result = type(0);
  return failed || at < text.length ? undefined : result;
}

export const isFunction = ({ name }: Type): boolean => name === 'f' || name === 'ft' || name === 'fs';
const isPointer = ({ name, inner }: Type): boolean => name === 'p' && inner.length > 0;
const isResource = (type: Type): boolean => /^(chd|t|ck|cr|p(:\d+)?|i\w*)$/.test(type.name) && !isPointer(type);
const isAddress = (type: Type): boolean => isPointer(type) || type.name === '&' || type.name === 'a';
const isCharacter = ({ name }: Type): boolean => name === 'uc' || name === 'sc';

export function parametersOf({ inner }: Type): readonly Type[] {
  return inner.length === 1 && inner[0].name === '0' ? [] : inner;
}

/** Types that XS1 does not tell apart. */
const synonyms: Partial<Record<string, string>> = { sl: 'si', ul: 'ui', ld: 'd' };

/**
 * Whether a definition can serve for a declaration. `loosely` is for C, which sees resources as integers and arrays as
 * pointers, and whose old code is careless of signs and of `const`.
 */
export function compatible(declared: Type, defined: Type, loosely: boolean): boolean {
  const all = (left: readonly Type[], right: readonly Type[]): boolean =>
    left.length === right.length && left.every((each, index) => compatible(each, right[index], loosely));
  const either = (test: (one: Type, other: Type) => boolean): boolean =>
    test(declared, defined) || test(defined, declared);
  const [first, second] = [declared, defined].map(({ name }) => synonyms[name] ?? name);
  const isWord = ({ name }: Type): boolean => /^[su][il]$/.test(name);

  if (either((one, other) => isPointer(one) && isAddress(other) && other.inner.length > 0)) {
    const [left, right] = [declared.inner[0], defined.inner[0]];
    return (
      left.name === '0' ||
      right.name === '0' ||
      compatible(left, right, true) ||
      (loosely && either((one) => isCharacter(one.inner[0])))
    );
  }
  if (either((one, other) => isWord(one) && (other.name === 'e' || (loosely && isResource(other))))) return true;
  if (loosely && /^[su](c|s|i|ll)$/.test(first) && /^[su]/.test(second) && first.slice(1) === second.slice(1))
    return true;
  if (first !== second) return false;
  if (!loosely && !sameQualifiers(declared, defined)) return false;
  if (isFunction(declared)) {
    const unstated = loosely && either(({ inner }) => !inner.length);
    return all(declared.members, defined.members) && (unstated || all(parametersOf(declared), parametersOf(defined)));
  }
  const isOpen = ({ name, label }: Type): boolean => name === 'a' && !/^\d+$/.test(label);
  if (declared.label !== defined.label && !either(isOpen)) return false;
  const isIncomplete = ({ name, members }: Type): boolean => name !== 'm' && !members.length;
  return all(declared.inner, defined.inner) && (either(isIncomplete) || all(declared.members, defined.members));
}

function sameQualifiers(declared: Type, defined: Type): boolean {
  const significant = ({ qualifiers }: Type): string => qualifiers.replace(/[rv]/g, '');
  return significant(declared) === significant(defined);
}

// prettier-ignore
const spellings: Partial<Record<string, string>> = {
  sc: 'signed char', uc: 'char', ss: 'short', us: 'unsigned short', si: 'int', ui: 'unsigned', sl: 'long',
  ul: 'unsigned long', sll: 'long long', ull: 'unsigned long long', ft: 'float', d: 'double', ld: 'long double', b: '_Bool',
  ch: 'chan', chd: 'chanend', t: 'timer', ck: 'clock', cr: 'tileref', va: '...', s: 'struct', u: 'union', e: 'enum', 0: 'void',
};
// prettier-ignore
const qualifierWords: Partial<Record<string, string>> = {
  b: 'buffered', c: 'const', i: 'in', o: 'out', s: 'streaming', m: 'streaming', v: 'volatile', w: 'void',
};

/** A declaration of `name`, which may be empty. With `inFull`, structs show their members. */
export function showType(type: Type, name: string, inFull: boolean): string {
  const show = (each: Type, declarator = ''): string => showType(each, declarator, inFull);
  const { inner, members, label } = type;
  if (type.qualifiers.includes('n')) name = `?${name}`;
  if (isFunction(type) && members.length) {
    const declarator = `${name}(${inner.map((each) => show(each)).join(', ')})`;
    if (type.name !== 'f') return `${type.name === 'ft' ? 'transaction' : 'select'} ${declarator}`;
    return members.length === 1
      ? show(members[0], declarator)
      : `{${members.map((each) => show(each)).join(', ')}} ${declarator}`;
  }
  if (inner.length && type.name === 'a')
    return show(inner[0], `${/^[*&]/.test(name) ? `(${name})` : name}[${label.replace('*', '')}]`);
  if (inner.length && isAddress(type)) return show(inner[0], `${type.name === '&' ? '&' : '*'}${name}`);
  if (type.name === 'm' && members.length)
    return /^-?\d/.test(members[0].name) ? `${label} = ${members[0].name}` : show(members[0], label);
  const words = [...type.qualifiers].map((letter) => qualifierWords[letter]);
  const body = inFull && members.length ? `{ ${members.map((each) => show(each)).join('; ')} }` : '';
  return [...words, spellings[type.name] ?? type.name.replace(/^p\b/, 'port'), label, body, name]
    .filter(Boolean)
    .join(' ');
}
