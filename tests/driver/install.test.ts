// The package installs into an empty folder, and there compiles and runs a program with no clone and no clang. These
// take a minute and need the registry, so they run only where TEST_INSTALL is set, as `.ci/run` sets it.

import { execSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/judges';

const scratch = scratchFolder();
const env = { ...process.env, XCC_CLANG: 'none' };

function installAndRun(name, source) {
  const cwd = join(scratch, name);
  mkdirSync(join(cwd, 'out'), { recursive: true });
  const run = (command) => execSync(command, { cwd, env, encoding: 'utf8' });
  writeFileSync(join(cwd, 'package.json'), '{}');
  run(`npm install --no-audit --no-fund "${source}"`);
  writeFileSync(
    join(cwd, 'Makefile'),
    'TARGET = XK-1\nAPP_NAME = demo\nSOURCE_DIRS = .\nINCLUDE_DIRS = .\nUSED_MODULES =',
  );
  writeFileSync(
    join(cwd, 'main.xc'),
    '#include <platform.h>\n#include <stdio.h>\nint main(void) { chan c; par { c <: 6; { int x; c :> x; printf("%d\\n", x * 7); } } return 0; }',
  );
  const commands = [
    'xcc main.xc -O2 --run',
    'xcc main.xc --interpret',
    'xcc main.xc -S -g -o out/main.s',
    'xcc out/main.s',
    'xsim a.xe',
  ];
  expect(commands.map((command) => run(`npx --no-install ${command}`))).toEqual(['42\n', '42\n', '', '', '42\n']);
  expect(run('npx --no-install xmake')).toContain('Linking bin/demo.xe');
  expect(run('npx --no-install xcc --explain syntax')).toContain('Wrong:');
  expect(run(`node -p "Object.keys(require('xc-toolchain')).join()"`)).toBe('compile,link,simulate\n');
}

describe.runIf(process.env.TEST_INSTALL)('installs', { timeout: 600_000 }, () => {
  test('from the tarball', () => {
    // Other tests are using `dist/`, so the package is packed from a copy of the checkout.
    const copy = join(scratch, 'copy');
    execSync(`git clone --quiet . "${copy}"`);
    execSync('npm ci --ignore-scripts', { cwd: copy });
    execSync(`npm pack --pack-destination "${scratch}"`, { cwd: copy });
    installAndRun(
      'from tarball é',
      join(
        scratch,
        readdirSync(scratch).find((name) => name.endsWith('.tgz')),
      ),
    );
  });

  test('from a git URL', () => installAndRun('from git', `git+${pathToFileURL('.')}`));
});
