// What xmake does in a folder: works out whether it is an application, a library module or a project of several
// applications, and pursues each goal there.

import { copyFileSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { posix, relative, resolve } from 'node:path';
import { Refusal, type Diagnostic } from '../../source/diagnostic';
import { renderDiagnostic } from '../../source/render';
import { styler } from '../colour';
import { makeFolderFor } from '../disk';
import { execute, type Executor } from './execute';
import { filesIn, foldersIn, isFile, isFolder, slashed } from './folders';
import { readMakefile, type Makefile } from './makefile';
import * as messages from './messages';
import { BUILD_INFO, Part, readModule } from './parts';
import {
  configurationsIn,
  executablePath,
  exportedFiles,
  LIBRARY_FOLDER,
  planApplication,
  planLibraries,
} from './plan';
import { Variables } from './variables';

export interface Invocation extends Executor {
  /** The `NAME=value` arguments. */
  readonly overrides: ReadonlyMap<string, string>;
  readonly file?: string | undefined;
}

const MAKEFILES = ['Makefile', 'makefile', 'GNUmakefile'];

const makefileIn = (directory: string): string | undefined => MAKEFILES.find((name) => isFile(directory, name));

const isVerbose = ({ variables }: Part): boolean => variables.get('VERBOSE').trim() === '1';

class Folder {
  private readonly said = new Set<string>();
  private readonly path: string;
  private readonly application: Part;
  private readonly makefile: Makefile;

  constructor(
    private readonly directory: string,
    private readonly invocation: Invocation,
  ) {
    const path = invocation.file ?? makefileIn(directory);
    if (path === undefined) throw new Refusal(messages.noMakefile(directory));
    this.path = path;
    [this.application, this.makefile] = this.read(undefined);
  }

  /** A Makefile may test CONFIG, so it is read again for each configuration. */
  private read(configuration: string | undefined): [Part, Makefile] {
    const variables = new Variables(this.directory, this.invocation.overrides, (diagnostic) => this.show(diagnostic));
    for (const [name, text] of Object.entries(process.env)) variables.set(name, text ?? '');
    variables.set('CURDIR', slashed(this.directory));
    if (configuration) variables.set('CONFIG', configuration);
    return [new Part(undefined, '.', variables), readMakefile(this.path, variables)];
  }

  private show(diagnostic: Diagnostic): void {
    const text = renderDiagnostic(diagnostic, { program: 'xmake', style: styler(this.invocation.colour) });
    if (!this.said.has(text)) this.invocation.print('stderr', text);
    this.said.add(text);
  }

  get kind(): 'application' | 'library' | 'project' | undefined {
    const { includes } = this.makefile;
    const { variables } = this.application;
    if (includes.has('library')) return 'library';
    if (includes.has('toplevel') || variables.has('BUILD_SUBDIRS')) return 'project';
    return includes.has('common') || variables.has('USED_MODULES') ? 'application' : undefined;
  }

  async pursue(goal: string): Promise<boolean> {
    const { kind } = this;
    if (!kind) throw new Refusal(messages.notAProject({ path: this.path }));
    if (kind === 'project') return this.inProject(goal);
    if (goal === 'clean') return this.clean();
    if (kind === 'library' && (goal === 'all' || goal === 'export')) return this.buildLibraries(goal === 'export');
    const known = configurationsIn(this.application.variables);
    const named = known.filter((name) => goal === name || goal === `${name}.all`);
    if (goal !== 'all' && !named.length)
      throw new Refusal(messages.unknownGoal(goal, this.makefile.recipes.has(goal), ['all', 'clean', ...known]));
    if (this.makefile.recipes.has('all')) this.show(messages.recipesNotRun({ path: this.path }));
    let succeeded = true;
    for (const configuration of named.length ? named : this.configurations()) {
      const [application] = this.read(configuration);
      const plan = planApplication(application, configuration);
      if (!(await execute(plan, this.directory, this.invocation, isVerbose(application)))) succeeded = false;
    }
    return succeeded;
  }

  /** The one that CONFIG names, or else all that the Makefile has flags for. */
  private configurations(): (string | undefined)[] {
    const { variables } = this.application;
    const [chosen] = variables.words('CONFIG');
    const known = configurationsIn(variables);
    if (chosen === 'Default' && !known.includes(chosen)) return [undefined];
    if (chosen && (!/^[\w.+-]+$/.test(chosen) || (known.length && !known.includes(chosen))))
      throw new Refusal(messages.unknownConfiguration(chosen, known));
    return chosen ? [chosen] : known.length ? known : [undefined];
  }

  private module(): Part {
    return readModule(posix.basename(slashed(this.directory)), '.', this.application.variables);
  }

  private async buildLibraries(exporting: boolean): Promise<boolean> {
    const { directory } = this;
    const module = this.module();
    if (!module.libraries().length) throw new Refusal(messages.noLibraryName({ path: BUILD_INFO }));
    if (!(await execute(planLibraries(module), directory, this.invocation, isVerbose(module)))) return false;
    for (const path of exporting ? [BUILD_INFO, ...filesIn(directory, LIBRARY_FOLDER), ...exportedFiles(module)] : []) {
      const copy = resolve(directory, 'export', module.module ?? '', path);
      makeFolderFor(copy);
      copyFileSync(resolve(directory, path), copy);
    }
    return true;
  }

  /** Removes only what a build makes, and then the folders that this leaves empty. */
  private clean(): boolean {
    const { directory } = this;
    const builds = readdirSync(directory).filter((name) => /^\.build(_|$)/.test(name));
    const configurations = [undefined, ...builds.map((name) => name.slice('.build_'.length)).filter(Boolean)];
    const products =
      this.kind === 'library'
        ? this.module()
            .libraries()
            .map((name) => `${LIBRARY_FOLDER}/lib${name}.a`)
        : configurations.map((name) => executablePath(this.read(name)[0].variables, name));
    for (const path of [...builds, ...products]) rmSync(resolve(directory, path), { recursive: true, force: true });
    for (const folder of [...products.map(posix.dirname), 'bin', 'lib'])
      if (isFolder(directory, folder) && !readdirSync(resolve(directory, folder)).length)
        rmdirSync(resolve(directory, folder));
    return true;
  }

  /** A goal such as `app_demo.clean` is for that application alone. One that fails does not stop the rest. */
  private async inProject(goal: string): Promise<boolean> {
    const { directory, invocation } = this;
    const [, only, action = goal] = /^(.+)\.(all|clean)$/.exec(goal) ?? [];
    if (action !== 'all' && action !== 'clean')
      throw new Refusal(messages.unknownGoal(goal, this.makefile.recipes.has(goal), ['all', 'clean']));
    const listed = only ? [only] : this.application.variables.words('BUILD_SUBDIRS');
    const everything = listed.includes('all') || !listed.length;
    const names = everything
      ? foldersIn(directory, '.').filter((name) => name !== 'doc' && makefileIn(resolve(directory, name)))
      : listed;
    const failed: string[] = [];
    for (const name of names) {
      const path = resolve(directory, name);
      try {
        if (!relative(directory, path) || relative(directory, path).startsWith('..'))
          throw new Refusal(messages.notBelow(name));
        const folder = new Folder(path, { ...invocation, file: undefined });
        if (everything && !folder.kind) continue;
        invocation.print('stdout', `xmake: Entering directory '${path}'\n`);
        if (!(await folder.pursue(action))) failed.push(name);
      } catch (failure) {
        if (!(failure instanceof Refusal)) throw failure;
        this.show(failure.diagnostic);
        failed.push(name);
      }
    }
    if (failed.length) this.show(messages.someFailed(failed));
    return !failed.length;
  }
}

/** Says whether every goal was reached. It stops at the first that is not. */
export async function make(directory: string, goals: readonly string[], invocation: Invocation): Promise<boolean> {
  const folder = new Folder(directory, invocation);
  for (const goal of goals.length ? goals : ['all']) if (!(await folder.pursue(goal))) return false;
  return true;
}
