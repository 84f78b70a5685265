// The rules of the book's A.4 to A.6.

import { describe } from 'vitest';
import { rules } from './support';

const within = (rows) =>
  rules(
    rows.map(([rule, code, body, before = '']) => [
      rule,
      code,
      `struct s { int a; } s, s2; struct t { int a; } t; int i, a[3], m[2][3]; float x; void none(void); ${before}
       void test(port p, chanend c, int open[]) { ${body}; }`,
    ]),
  );

describe('operands', () =>
  within([
    ['names are declared', 'undeclared-name', '«j = j + j¦i = 1»'],
    ['no implicit functions', 'undeclared-name', '«f(1)¦none()»'],
    ['a function is only called', 'not-in-xc', '«i = none¦none()»'],
    ['void has no value', 'wrong-type', '«i =¦(void)» none()'],
    ['... even by a cast', 'invalid-cast', '(«int¦void») none()'],
    ['only arrays are indexed', 'wrong-type', 'i = «i¦a»[0]'],
    ['an index is an integer', 'wrong-type', 'i = a[«x¦(char)i»]'],
    ['an index is below the length', 'index-out-of-bounds', 'i = m[1][«3¦2»]'],
    ['an index is not negative', 'index-out-of-bounds', 'i = open[«-1¦100»]'],
    [
      '... unless it cannot run',
      'index-out-of-bounds',
      'if («1¦0») i = a[3]; i = 1 ? 0 : a[3]; i = 0 && a[3]; i = sizeof a[3]',
    ],
    ['an address may be one past the end', 'index-out-of-bounds', 'int *q = &a[«4¦3»]'],
    ['only structures have members', 'wrong-type', 'i = «i¦s».a'],
    ['a member exists', 'undeclared-name', 'i = s.«b¦a»'],
    ['- needs a number', 'wrong-type', 'i = -«s¦x»'],
    ['~ needs an integer', 'wrong-type', 'i = ~«x¦i»'],
    ['! needs a number', 'wrong-type', 'i = !«p¦x»'],
    ['* needs numbers', 'wrong-type', 'i = i * «a¦x»'],
    ['% needs integers', 'wrong-type', 'i = i «%¦/» x'],
    ['<< needs integers', 'wrong-type', 'i = i << «x¦1LL»'],
    ['& needs integers', 'wrong-type', 'i «&=¦+=» x'],
    ['== needs numbers', 'wrong-type', 'i = «s == s2¦s.a == s2.a»'],
    ['a resource is no number', 'wrong-type', 'i = «c == null¦isnull(c)»'],
    ['&& needs numbers', 'wrong-type', 'i = i && «s¦x»'],
    ['?: needs like arms', 'wrong-type', 's = i ? s2 : «t¦s2»'],
    ['?: keeps buffering', 'wrong-type', '(i ? b : «p¦b») <: 1', 'out buffered port:8 b = A;'],
    ['?: of in and out is void', 'port-direction', '(i ? o : «n¦p») <: 1', 'out port o = A; in port n = B;'],
    ['?: keeps const', 'argument-mismatch', 'f(i ? a : k)', 'const int k[2] = {0}; void f(«¦const» int v[]);'],
    ['null is no value', 'wrong-type', '«i = ¦f»(s.a ? t.a : null)', 'void f(int &?r);'],
    ['no sizeof of a resource', 'wrong-type', 'i = sizeof(«p¦i»)'],
    ['no sizeof of an open array', 'incomplete-type', 'i = sizeof(«open¦open[0]»)'],
    ['no sizeof of an incomplete type', 'incomplete-type', 'i = sizeof(struct «u¦t»)'],
    ['isnull needs an lvalue', 'wrong-type', 'i = isnull(«i + 1¦open»)'],
    ['no cast to a structure', 'invalid-cast', '«(struct s)¦(void)» s'],
    ['no cast of an array', 'invalid-cast', 'i = (int) a«¦[0]»'],
    ['no cast of a resource', 'invalid-cast', '«¦unsafe» { i = (int) p; }'],
    ['no cast to a resource', 'invalid-cast', '«¦unsafe» { (port) i <: 1; }'],
    ['no comma operator', 'not-in-xc', '«i = 1, x = 2¦for (i = 1, x = 2;;) {}»'],
  ]));

describe('reinterpretation', () =>
  within([
    ['not of a resource', 'invalid-cast', 'i = («p¦x», int)'],
    ['not to a resource', 'invalid-cast', '(void) (i, «timer¦short»)'],
    ['not to something larger', 'invalid-cast', 'i = (a, char[«13¦12»])[0]'],
    ['the length is worked out', 'index-out-of-bounds', 'i = (a, long long[])[«1¦0»] + (open, char[99])[98]'],
    ['to a complete type', 'incomplete-type', '(void) (i, struct «u¦t»)'],
    ['const is kept', 'not-assignable', '(k, char[])[0] = 1', '«const¦» int k = 1;'],
  ]));

describe('assignment', () =>
  within([
    ['not to a value', 'not-assignable', '«(i + 1)¦(i)» = 1'],
    ['not to a cast', 'not-assignable', '(«(int)¦»i) = 1'],
    ['not to a conditional', 'not-assignable', '«(x ? i : s.a) = 1¦i = x ? 1 : s.a»'],
    ['not to an enumerator', 'not-assignable', '«e¦i»++', 'enum { e };'],
    ['not to an array', 'not-assignable', '«a = m[0]¦a[0] = m[0][0]»'],
    ['not to a resource', 'not-assignable', 'p «=¦<:» 1'],
    ['not to a const', 'not-assignable', '--k', '«const¦volatile» int k = 1;'],
    ['not to a member of a const', 'not-assignable', 'k.a = 1', '«const¦» struct s k = {1};'],
    [
      'not to a structure with a const member',
      'not-assignable',
      'k = l',
      'struct { struct { «const¦» int a[2]; } b; } k, l;',
    ],
    ['not to a structure with a resource', 'not-assignable', 'k = l', 'struct { «timer¦int» a; } k, l;'],
    ['not to part of a result', 'not-assignable', '«f().a = i¦i = f().a»', 'struct s f(void);'],
    ['structures of one type', 'wrong-type', 's = «t¦s2»'],
    ['several results are no value', 'wrong-type', '«i¦{i, void}» = f()', '{int, int} f(void);'],
  ]));

describe('calls', () =>
  within([
    ['only functions are called', 'invalid-call', '«i¦none»()'],
    ['no fewer arguments', 'invalid-call', 'f(«¦1, 2»)', 'void f(int n, ...);'],
    ['no more arguments', 'invalid-call', 'none(«1¦»)'],
    ['values convert as by assignment', 'wrong-type', 'f(«s¦x»)', 'void f(char n);'],
    ['a reference has the same type', 'argument-mismatch', 'f(i)', 'void f(«short¦int» &n);'],
    ['... and sign', 'argument-mismatch', 'f(a)', 'void f(«unsigned¦long» n[]);'],
    ['a reference needs an lvalue', 'argument-mismatch', 'f(i + 1)', 'void f(«¦const» int &n);'],
    ['a reference takes no &', 'argument-mismatch', 'f(«&¦»i)', 'void f(int &n);'],
    ['const stays const', 'argument-mismatch', 'f(k)', 'const int k = 1; void f(«¦const» int &n);'],
    ['... in arrays', 'argument-mismatch', 'f(k)', 'const int k[2][2] = {{1}}; void f(«¦const» int n[][2]);'],
    ['... and resources', 'argument-mismatch', 'f(k)', 'const clock k = CLOCK; void f(«¦const» clock n);'],
    ['an array is long enough', 'argument-mismatch', 'f(a); f(open)', 'void f(int n[«4¦2»]);'],
    ['inner dimensions are equal', 'argument-mismatch', 'f(m)', 'void f(int n[][«2¦3»]);'],
    ['null needs a nullable', 'argument-mismatch', 'f(null)', 'void f(chanend «¦?»n);'],
    ['in is not out', 'argument-mismatch', 'f(q); f(p)', 'in port q = A; void f(«out¦in» port n);'],
    ['out is not bidirectional', 'argument-mismatch', 'f(q)', 'out port q = A; void f(«¦void» port n);'],
    ['void stays void', 'argument-mismatch', 'f(q)', 'void port q = A; void f(«in¦void» port n);'],
    ['buffered stays buffered', 'argument-mismatch', 'f(q)', 'in buffered port:8 q = A; void f(«in¦void» port n);'],
    ['unbuffered stays so', 'argument-mismatch', 'f(p)', 'void f(in «buffered port:8¦port» n);'],
    [
      'transfer widths agree',
      'argument-mismatch',
      'f(q)',
      'in buffered port:8 q[] = {A}; void f(in buffered port:«32¦8» n[]);',
    ],
    ['streaming stays so', 'argument-mismatch', 'streaming chan d; f(d)', 'void f(«¦streaming» chanend n);'],
    ['unstreamed stays so', 'argument-mismatch', 'f(c)', 'void f(«streaming¦» chanend n);'],
    ['a port is not a timer', 'argument-mismatch', 'f(p)', 'void f(«timer¦port» n);'],
    ['a tile may be passed', 'argument-mismatch', 'f(«1¦tile[i]»)', 'void f(tileref n);'],
    ['a builtin takes words', 'wrong-type', '__builtin_out(p, «x¦i»)'],
    ['some take a constant', 'not-constant', '__builtin_getr(«i¦1»)'],
    [
      'va_start needs ...',
      'invalid-call',
      '',
      'void f(int n «¦, ...») { __builtin_va_list l; __builtin_va_start(l, n); }',
    ],
  ]));
