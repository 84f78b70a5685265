import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { make } from '../../src/driver/project/make';
import { readMakefile } from '../../src/driver/project/makefile';
import { runStep } from '../../src/driver/project/step';
import { Variables } from '../../src/driver/project/variables';
import { runExecutable } from '../../src/driver/simulation/run';
import { MemoryHost } from '../../src/machine/memory-host';
import { describeWith, scratchFolder } from '../support/judges';
import '../support/toolchain';
import { execFileSync } from 'node:child_process';

const scratch = scratchFolder();
let count = 0;

function workspace(files) {
  const root = join(scratch, `space ${count++}`, 'work');
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  for (const [path, text] of Object.entries(files)) write(path, text);
  async function xmake(folder, goals = [], overrides = {}) {
    let output = '';
    const print = (_, text) => (output += text);
    const invocation = { home: process.cwd(), colour: false, run: runStep, print };
    const ok = await make(join(root, folder), goals, { ...invocation, overrides: new Map(Object.entries(overrides)) });
    return { ok, output, compiled: [...output.matchAll(/Compiling .*?([^/\s]+)\n/g)].map((match) => match[1]).sort() };
  }
  const status = (path) => runExecutable(readFileSync(join(root, path)), path, [], new MemoryHost());
  return { root, write, xmake, status };
}

const COMMON = 'XMOS_MAKE_PATH ?= ../..\r\ninclude $(XMOS_MAKE_PATH)/xcommon/module_xcommon/build/Makefile.common\r\n';

const APPLICATION = {
  'demo/app_demo/Makefile': `\ufeffTARGET = XK-1\r\nUSED_MODULES = module_a(>=1.0.0)\r\nXCC_FLAGS = -O2 \\\r\n -DBASE=1 # one\r\nEXCLUDE_FILES = old.xc\r\n${COMMON}`,
  'demo/app_demo/src/main.xc': '#include "a.h"\nint main(void) { return a(); }',
  'demo/app_demo/src/old.xc': 'not XC',
  'demo/app_demo/src/a_conf.h': '#define EXTRA 10',
  'parts/module_a/module_build_info':
    'DEPENDENT_MODULES = module_b\nOPTIONAL_HEADERS += a_conf.h absent.h\nSOURCE_DIRS = src/*\nMODULE_XCC_FLAGS = $(XCC_FLAGS) -DOWN=20',
  'parts/module_a/api/a.h': 'int a(void);',
  'parts/module_a/unused/no.xc': 'not XC',
  'parts/module_a/src/deep/a.xc':
    '#if defined __a_conf_h_exists__ && !defined __absent_h_exists__\n#include "a_conf.h"\n#endif\nint b(void);\nint a(void) { return BASE + OWN + EXTRA + b(); }',
  'module_b/module_b/module_build_info': 'XCC_FLAGS_b.S = -DVALUE=100',
  'module_b/module_b/b.S': '.globl b\n.align 2\nb: ldc r0, VALUE\nretsp 0',
};

test('builds an application with its modules, and then only what has changed', async () => {
  const { xmake, status, write, root } = workspace(APPLICATION);
  expect(await xmake('demo/app_demo')).toMatchObject({ ok: true, compiled: ['a.xc', 'b.S', 'main.xc'] });
  expect(await status('demo/app_demo/bin/app_demo.xe')).toBe(131);
  expect((await xmake('demo/app_demo')).output).toBe('bin/app_demo.xe: up to date\n');

  write('demo/app_demo/src/a_conf.h', '#define EXTRA 0');
  expect((await xmake('demo/app_demo')).compiled).toEqual(['a.xc']);
  expect(await status('demo/app_demo/bin/app_demo.xe')).toBe(121);
  expect((await xmake('demo/app_demo', [], { XCC_FLAGS: '-DBASE=2' })).compiled).toEqual(['a.xc', 'main.xc']);

  write('demo/app_demo/src/main.xc', 'int main(void) { return }');
  expect(await xmake('demo/app_demo')).toMatchObject({
    ok: false,
    output: expect.stringContaining('src/main.xc:1:24: error'),
  });
  expect(existsSync(join(root, 'demo/app_demo/bin/app_demo.xe'))).toBe(false);
});

test('keeps what a timing script names, and keeps apart sources of one name', async () => {
  const { xmake, status } = workspace({
    'app/Makefile': 'USED_MODULES =\nXCC_FLAGS = -O2\nSOURCE_DIRS = src ../src',
    'app/src/a.xc': 'extern int n;\nstatic int triple(int x) { return 3 * x; }\nint main(void) { return triple(n); }',
    'app/src/check.xta': 'analyze function triple\nset required - 1 us',
    'src/a.xc': 'int n = 5;',
  });
  expect(await xmake('app')).toMatchObject({ ok: true });
  expect(await status('app/bin/app.xe')).toBe(15);
});

test('says once what stops every file', async () => {
  const { xmake } = workspace({ Makefile: 'USED_MODULES =\nTARGET = XK-9', 'a.xc': '', 'b.xc': '' });
  expect((await xmake('.')).output.match(/error: unknown target/g)).toHaveLength(1);
});

test('names a missing module, and where it was sought', async () => {
  const { xmake, root } = workspace(APPLICATION);
  rmSync(join(root, 'module_b'), { recursive: true });
  const { diagnostic } = await xmake('demo/app_demo').catch((refusal) => refusal);
  expect(diagnostic).toMatchObject({
    message: "cannot find the module 'module_b', which 'module_a' needs",
    notes: [{ message: expect.stringContaining('.., ../..') }],
  });
});

test('builds each configuration of each application in a project, and cleans only its own files', async () => {
  const { xmake, status, root } = workspace({
    Makefile: 'BUILD_SUBDIRS = all\ninclude ../xcommon/module_xcommon/build/Makefile.toplevel',
    'app_bad/Makefile': `USED_MODULES = module_none\n${COMMON}`,
    'app_two/Makefile': `APP_NAME = two\nXCC_FLAGS_Debug = -DN=1 $(MORE)\nXCC_XC_FLAGS_Release = -DN=2 $(MORE)\nifeq "$(CONFIG)" "Debug"\nMORE = -DM=10\nelse\nMORE = -DM=20\nendif\n${COMMON}`,
    'app_two/main.xc': 'int a[2] = {N, M, 0};\nint main(void) { return a[0] + a[1]; }',
    'app_two/bin/notes.txt': 'mine',
    'tools/Makefile': 'all:\n\tfalse',
  });
  expect(await xmake('.')).toMatchObject({ ok: false, output: expect.stringContaining('this did not build: app_bad') });
  expect([await status('app_two/bin/Debug/two_Debug.xe'), await status('app_two/bin/Release/two_Release.xe')]).toEqual([
    11, 22,
  ]);
  await expect(xmake('app_two', [], { CONFIG: 'Fast' })).rejects.toThrow("there is no configuration 'Fast'");
  await xmake('.', ['clean']);
  expect(readdirSync(join(root, 'app_two'), { recursive: true }).sort()).toEqual([
    'Makefile',
    'bin',
    join('bin', 'notes.txt'),
    'main.xc',
  ]);
});

test('a library module serves from its source, and as exported', async () => {
  const application = {
    Makefile: `USED_MODULES = module_l\nMODULE_LIBRARIES = two\n${COMMON}`,
    'main.xc': 'int outer(void);\nint main(void) { return outer(); }',
  };
  const { xmake, status, write, root } = workspace({
    'module_l/Makefile': 'include ../xcommon/module_xcommon/build/Makefile.library',
    'module_l/module_build_info':
      'LIBRARIES = one two\nLIB_XCC_FLAGS_one = -DN=1\nLIB_XCC_FLAGS_two = -DN=2\nEXPORT_SOURCE_DIRS = src',
    'module_l/libsrc/inner.xc': 'int inner(void) { return N; }',
    'module_l/src/outer.xc': 'int inner(void);\nint outer(void) { return 10 + inner(); }',
  });
  expect((await xmake('module_l', ['export'])).ok).toBe(true);
  expect(readdirSync(join(root, 'module_l/export/module_l'))).toEqual(['lib', 'module_build_info', 'src']);
  for (const [folder, compiled] of [
    ['app', ['inner.xc', 'main.xc', 'outer.xc']],
    ['module_l/export/app', ['main.xc', 'outer.xc']],
  ]) {
    for (const [name, text] of Object.entries(application)) write(`${folder}/${name}`, text);
    expect((await xmake(folder)).compiled).toEqual(compiled);
    expect(await status(`${folder}/bin/app.xe`)).toBe(12);
  }
});

function read(text) {
  const { root } = workspace({ Makefile: text, 'src/a.xc': '', 'src/b.xc': '', 'more.mk': 'INCLUDED = yes' });
  const variables = new Variables(root, new Map([['FIXED', 'given']]), () => {});
  readMakefile('Makefile', variables);
  return { root, result: variables.get('RESULT') };
}

describeWith('make', 'Makefiles mean what they mean to GNU make', () => {
  test.each([
    'A = $(B) 1\nB := 2\nC := $(A)\nB = 3\nA += 4\nC += $(B)\nB ?= 5\nD ?= 6\nFIXED = lost\nRESULT = $A/${C}/$(B)$(D)$$/$(FIXED)',
    'X = a\nifeq ($(X), a)\n ifdef NONE\n  R = 1\n else ifneq "$(X)" \'a\'\n  R = 2\n else\n  R = 3\n endif\nelse\n R = 4\nendif # end\nRESULT = $(R)',
    'F = src/a.xc lib/b.c\nRESULT = $(F:.xc=.o) $(F:%.c=x%) $(patsubst src/%,%,$(F)) $(notdir $(F)) $(dir $(F) z) $(basename $(F)) $(suffix $(F))',
    'RESULT = $(filter %.c,a.c b.h) $(filter-out a%,ab ba) $(sort b a b) $(word 2,a b) $(words a b) $(subst a,b,c,a) $(if ,x,y) $(or ,z) $(and a,b)',
    'twice = $(1)$(1)$(2)\nRESULT = $(foreach n,1 2,$(call twice,$(n),-)) $(addprefix -I,a b) $(wildcard src/*.xc none) a\\#b',
    'define SET\nV_$(1) = $(1)!\nendef\n$(foreach n,a b,$(eval $(call SET,$(n))))\n-include none.mk\ninclude more.mk\nRESULT = $(V_b) $(INCLUDED)',
    'export A = 1\nother: x\n\tA = 2\n\n\techo\nB = \\\n\t3 \\\n  4\nRESULT = $(A) $(B)',
    'override FIXED += more\nFIXED = lost\noverride NEW := $$$$\nNEW = lost\nRESULT = $(FIXED) $(words $(NEW))',
    'A = $(EMPTY)\nifdef A\nB = defined\nendif\nRESULT = $(B) $(or a,$(error or)) $(and ,$(error and))$(join a b c,1 2) $(words $(value A))',
  ])('%#', (text) => {
    const { root, result } = read(`${text}\nshow:\n\t@echo '$(RESULT)'\n`);
    expect(`${result}\n`).toBe(execFileSync('make', ['-s', 'show', 'FIXED=given'], { cwd: root, encoding: 'utf8' }));
  });
});

describe('a bad Makefile is refused', () => {
  test.each([
    ['RESULT = $(RESULT) x', /refers to itself/],
    ['ifdef A', /'endif' is missing/],
    ['endif', /has no 'if'/],
    ['RESULT := $(A', /not closed/],
    ['include Makefile', /includes itself/],
    ['include none.mk', /cannot find/],
    ['just words', /neither an assignment nor a rule/],
    ['$(error wrong board)', /wrong board/],
    [
      `A0 = x\n${Array.from({ length: 40 }, (_, n) => `A${n + 1} = $(A${n})$(A${n})\n`).join('')}RESULT = $(A40)`,
      /too much/,
    ],
  ])('%#', (text, expected) => expect(() => read(text)).toThrow(expected));
});
