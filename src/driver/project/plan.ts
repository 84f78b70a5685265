// Turns an application's or a library's variables into steps: one for each source, each archive, and the link.

import { posix, relative, resolve } from 'node:path';
import { splitWords } from '../flags';
import { isSource, kindOf, type Language } from '../options';
import { filesIn, isFile, slashed, treeOf } from './folders';
import { TOOLS, usedModules, type Part, type Tool } from './parts';
import type { Variables } from './variables';

export interface Step {
  readonly action: 'compile' | 'archive' | 'link';
  readonly inputs: readonly string[];
  readonly output: string;
  readonly flags: readonly string[];
}

export interface Plan {
  /** Where objects and the record of the last build go. */
  readonly folder: string;
  /** The steps of each stage may run together, once the stage before is done. */
  readonly stages: readonly (readonly Step[])[];
  /** The headers that could be included. A new one may hide another, so a change here builds everything again. */
  readonly headers: readonly string[];
}

export const LIBRARY_FOLDER = 'lib/xs1b';
const TOOL_FOR: Partial<Record<Language, Tool>> = { xc: 'XC', c: 'C', 'c++': 'CPP', assembly: 'ASM' };
const CONFIGURED = /^XCC_(?:(?:XC|C|CPP|ASM|MAP)_)?FLAGS_(.+)$/;

/** `XCC_FLAGS_Debug` names a configuration, and `XCC_FLAGS_main.xc` does not. */
export function configurationsIn(variables: Variables): string[] {
  const names = variables.names().flatMap((name) => CONFIGURED.exec(name)?.[1] ?? []);
  return [...new Set(names.filter((name) => !isSource(kindOf(name))))];
}

/** Sets `XCC_FLAGS` and each tool's flags to what they are in a configuration. */
function configure(variables: Variables, configuration: string | undefined): void {
  const given = (...names: string[]): string =>
    names.map((name) => variables.get(name)).find((text) => text.trim()) ?? '';
  const specific = configuration && variables.has(`XCC_FLAGS_${configuration}`);
  const general = variables.get(specific ? `XCC_FLAGS_${configuration}` : 'XCC_FLAGS');
  const flags = TOOLS.map((tool) => given(`XCC_${tool}_FLAGS_${configuration}`, `XCC_${tool}_FLAGS`) || general);
  variables.set('XCC_FLAGS', general);
  TOOLS.forEach((tool, index) => variables.set(`XCC_${tool}_FLAGS`, flags[index]));
}

export function executablePath(variables: Variables, configuration: string | undefined): string {
  const name = variables.words('APP_NAME').join('_') || posix.basename(variables.get('CURDIR'));
  return configuration ? `bin/${configuration}/${name}_${configuration}.xe` : `bin/${name}.xe`;
}

const withExtension = (paths: readonly string[], extension: string): string[] =>
  paths.filter((path) => path.toLowerCase().endsWith(extension));

class Planner {
  private readonly common: string[];
  private readonly excluded: Set<string>;
  readonly headers: string[];
  /** The timing scripts. The compiler is given them too, so that it keeps the functions that they name. */
  readonly scripts: string[];

  constructor(
    private readonly parts: readonly Part[],
    readonly folder: string,
    configuration: string | undefined,
  ) {
    const [{ variables }] = parts;
    const all = (name: string): string[] => parts.flatMap((part) => part.variables.words(name));
    const includeFolders = [...new Set(parts.flatMap((part) => part.folders('INCLUDE_DIRS')))];
    this.headers = withExtension(
      includeFolders.flatMap((path) => filesIn(variables.directory, path)),
      '.h',
    );
    const present = new Set(
      all('OPTIONAL_HEADERS').filter((name) => this.headers.some((path) => posix.basename(path) === name)),
    );
    this.common = [
      ...this.targetFlags(),
      ...(configuration ? [`-DCONFIG=${configuration}`] : []),
      ...[...present].map((name) => `-D__${name.replace(/\W/g, '_')}_exists__=1`),
      ...includeFolders.map((path) => `-I${path}`),
    ];
    const onlyIn = (name: string): string[] => variables.words(`INCLUDE_ONLY_IN_${name}`);
    const forOthers = configurationsIn(variables)
      .flatMap(onlyIn)
      .filter((name) => !onlyIn(configuration ?? '').includes(name));
    this.excluded = new Set([...all('EXCLUDE_FILES'), ...forOthers]);
    this.scripts = withExtension(
      parts.flatMap((part) => part.files('SOURCE_DIRS')),
      '.xta',
    ).filter((path) => this.isUsed(path));
  }

  /** TARGET may name an XN file anywhere in the application or its modules. The probes' description goes with it. */
  targetFlags(): string[] {
    const [{ variables }] = this.parts;
    const { directory } = variables;
    const files = this.parts.flatMap(({ root }) => treeOf(directory, root)).flatMap((path) => filesIn(directory, path));
    const networks = withExtension(files, '.xn');
    const target = variables.get('TARGET').trim();
    const stem = (path: string): string => posix.basename(path).replace(/\.xn$/i, '').toLowerCase();
    const network = target
      ? networks.find((path) => stem(path) === stem(target))
      : networks.length === 1
        ? networks[0]
        : undefined;
    const scope = withExtension(files, '.xscope').slice(0, 1);
    return [...(network ? [network] : target ? [`-target=${target}`] : []), ...scope];
  }

  private isUsed(path: string): boolean {
    return !this.excluded.has(posix.basename(path));
  }

  compile(part: Part, paths: readonly string[], library?: string): Step[] {
    const own = library && part.variables.get(`LIB_XCC_FLAGS_${library}`).trim();
    return paths.flatMap((path) => {
      const kind = kindOf(path);
      const tool = kind.preprocess || kind.language === 'assembly' ? TOOL_FOR[kind.language] : undefined;
      if (!tool || path.endsWith('.h') || !this.isUsed(path)) return [];
      const { directory } = part.variables;
      const within = slashed(relative(resolve(directory, part.root), resolve(directory, path))).replace(
        /\.\.|:/g,
        '__',
      );
      const output = posix.join(
        this.folder,
        library ? `_l_${library}` : part.module ? `_m_${part.module}` : '',
        `${within}.o`,
      );
      const flags = [
        ...(own ? splitWords(own) : part.flagsFor(path, tool)),
        ...this.common,
        ...(tool === 'XC' ? this.scripts : []),
      ];
      return { action: 'compile', inputs: [path], output, flags };
    });
  }
}

/** A library module's sources are in the library, but for those in EXPORT_SOURCE_DIRS. */
export function exportedFiles(part: Part): string[] {
  return part.variables.words('EXPORT_SOURCE_DIRS').length ? part.files('EXPORT_SOURCE_DIRS') : [];
}

function librarySteps(planner: Planner, part: Part, name: string, folder: string): [Step[], Step] {
  const exported = exportedFiles(part);
  const compiles = planner.compile(
    part,
    part.files('SOURCE_DIRS').filter((path) => !exported.includes(path)),
    name,
  );
  return [
    compiles,
    { action: 'archive', inputs: compiles.map(({ output }) => output), output: `${folder}/lib${name}.a`, flags: [] },
  ];
}

export function planLibraries(module: Part): Plan {
  configure(module.variables, undefined);
  const planner = new Planner([module, ...usedModules(module, 'DEPENDENT_MODULES')], '.build', undefined);
  const steps = module.libraries().map((name) => librarySteps(planner, module, name, LIBRARY_FOLDER));
  const { folder, headers } = planner;
  return { folder, headers, stages: [steps.flatMap(([compiles]) => compiles), steps.map(([, archive]) => archive)] };
}

export function planApplication(application: Part, configuration: string | undefined): Plan {
  const { variables } = application;
  configure(variables, configuration);
  const parts = [application, ...usedModules(application, 'USED_MODULES')];
  const planner = new Planner(parts, configuration ? `.build_${configuration}` : '.build', configuration);
  const { folder, headers } = planner;
  const [linked, archived, archives, libraries]: [Step[], Step[], Step[], string[]] = [[], [], [], []];
  for (const part of parts) {
    const names = part.libraries();
    const name = names.find((one) => variables.words('MODULE_LIBRARIES').includes(one)) ?? names.at(0);
    linked.push(...planner.compile(part, name ? exportedFiles(part) : part.files('SOURCE_DIRS')));
    if (name === undefined) {
      libraries.push(...withExtension(part.files('LIB_DIRS'), '.a').filter((path) => !/\/xs[23]a\//.test(path)));
      continue;
    }
    const [compiles, archive] = librarySteps(planner, part, name, folder);
    const exported = posix.join(part.root, LIBRARY_FOLDER, `lib${name}.a`);
    if (!compiles.length && isFile(variables.directory, exported)) libraries.push(exported);
    else {
      archived.push(...compiles);
      archives.push(archive);
      libraries.push(archive.output);
    }
  }

  const link: Step = {
    action: 'link',
    inputs: [...linked.map(({ output }) => output), ...libraries, ...planner.scripts],
    output: executablePath(variables, configuration),
    flags: [
      ...splitWords(variables.get('XCC_MAP_FLAGS')),
      ...planner.targetFlags(),
      ...new Set(libraries.map((path) => `-L${posix.dirname(path)}`)),
    ],
  };
  return { folder, headers, stages: [[...linked, ...archived], archives, [link]] };
}
