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
    const qualifiers = take(/([a-z]+):(?![1-9])/y) ?? '';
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

/** `ft` is also `float`, which has no results. */
const isFunction = ({ name, members }: Type): boolean => /^f[ts]?$/.test(name) && members.length > 0;
export const isSafePointer = ({ name }: Type): boolean => /^q[ram]$/.test(name);
/** `p` is also `port`. Later tools of XMOS write `q` for a pointer. */
const isPlainPointer = ({ name, inner }: Type): boolean => (name === 'p' || name === 'q') && inner.length > 0;
const isAddress = (type: Type): boolean => type.inner.length > 0 && !isFunction(type) && type.name !== 'b';
const isResource = (type: Type): boolean => /^(chd|t|ck|cr|p(:\d+)?|i[cs])$/.test(type.name) && !isAddress(type);
const isWord = ({ name }: Type): boolean => /^[su][il]$/.test(name);
const isBytes = ({ name }: Type): boolean => name === '0' || name === 'uc' || name === 'sc';

/** An array is passed by reference whether or not its type says so. */
export function parametersOf({ inner }: Type): readonly Type[] {
  if (inner.length === 1 && inner[0].name === '0') return [];
  return inner.map((type) =>
    type.name === '&' && type.inner[0]?.name === 'a' ? { ...type.inner[0], qualifiers: type.qualifiers } : type,
  );
}

/** Types that XS1 does not tell apart. */
const synonyms: Partial<Record<string, string>> = { sl: 'si', ul: 'ui', ld: 'd', q: 'p' };

function allMatch(left: readonly Type[], right: readonly Type[], match: (a: Type, b: Type) => boolean): boolean {
  return left.length === right.length && left.every((each, index) => match(each, right[index]));
}

/** A plain pointer may stand for any parameter that is passed as an address. */
function compatibleParameters(declared: Type, defined: Type, loosely: boolean): boolean {
  const pair = [declared, defined];
  if (!pair.every(isAddress) || !pair.some(isPlainPointer)) return compatible(declared, defined, loosely);
  const [left, right] = pair.map(({ inner }) => inner[0]);
  const element = (type: Type): Type => (type.name === 'a' && type.inner.length ? element(type.inner[0]) : type);
  return (
    [left, right].some((type) => type.name === '0' || (loosely && isBytes(type))) ||
    compatible(element(left), element(right), true)
  );
}

/**
 * Whether a definition can serve for a declaration. `loosely` is for C and assembly, which see resources as integers,
 * and have no qualifiers that change how a value is passed.
 */
export function compatible(declared: Type, defined: Type, loosely: boolean): boolean {
  const either = (test: (one: Type, other: Type) => boolean): boolean =>
    test(declared, defined) || test(defined, declared);
  const same = (a: Type, b: Type): boolean => compatible(a, b, loosely);
  const [first, second] = [declared, defined].map(({ name }) => synonyms[name] ?? name);
  if (either((one, other) => isWord(one) && (other.name === 'e' || (loosely && isResource(other))))) return true;
  if (loosely && /^[su](c|s|i|ll)$/.test(first) && /^[su]/.test(second) && first.slice(1) === second.slice(1))
    return true;
  if (first !== second || (!loosely && !sameQualifiers(declared, defined))) return false;
  if (either(isFunction)) {
    if (loosely && either(({ inner }) => !inner.length)) return true;
    const sameParameters = allMatch(parametersOf(declared), parametersOf(defined), (a, b) =>
      compatibleParameters(a, b, loosely),
    );
    return sameParameters && allMatch(declared.members, defined.members, same);
  }
  if (isPlainPointer(declared) && isPlainPointer(defined)) return compatibleParameters(declared, defined, loosely);
  const isOpen = ({ name, label }: Type): boolean => name === 'a' && !/^\d+$/.test(label);
  if (declared.label !== defined.label && !either(isOpen)) return false;
  const isIncomplete = ({ name, members }: Type): boolean => name !== 'm' && !members.length;
  return (
    allMatch(declared.inner, defined.inner, same) &&
    (either(isIncomplete) || allMatch(declared.members, defined.members, same))
  );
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
  in: 'interface', ic: 'client interface', is: 'server interface',
};
// prettier-ignore
const qualifierWords: Partial<Record<string, string>> = {
  b: 'buffered', c: 'const', i: 'in', o: 'out', s: 'streaming', m: 'streaming', v: 'volatile', w: 'void',
};

const declarators: Partial<Record<string, string>> = { '&': '&', qr: '* restrict ', qa: '* alias ', qm: '* movable ' };

/** A declaration of `name`, which may be empty. With `inFull`, structs show their members. */
export function showType(type: Type, name: string, inFull: boolean): string {
  const show = (each: Type, declarator = ''): string => showType(each, declarator, inFull);
  const { inner, members, label } = type;
  if (type.qualifiers.includes('n')) name = `?${name}`;
  if (isFunction(type)) {
    const declarator = `${/^[*&]/.test(name) ? `(${name})` : name}(${inner.map((each) => show(each)).join(', ')})`;
    if (type.name !== 'f') return `${type.name === 'ft' ? 'transaction' : 'select'} ${declarator}`;
    return members.length === 1
      ? show(members[0], declarator)
      : `{${members.map((each) => show(each)).join(', ')}} ${declarator}`;
  }
  if (inner.length && type.name === 'a')
    return show(inner[0], `${/^[*&]/.test(name) ? `(${name})` : name}[${label.replace(/^[*#].*/, '')}]`);
  if (isAddress(type)) return show(inner[0], `${declarators[type.name] ?? '*'}${name}`.trimEnd());
  if (type.name === 'm' && members.length)
    return /^-?\d/.test(members[0].name) ? `${label} = ${members[0].name}` : show(members[0], label);
  const words = [...type.qualifiers].map((letter) => qualifierWords[letter]);
  const body = inFull && members.length ? `{ ${members.map((each) => show(each)).join('; ')} }` : '';
  return [...words, spellings[type.name] ?? type.name.replace(/^p\b/, 'port'), label, body, name]
    .filter(Boolean)
    .join(' ');
}
