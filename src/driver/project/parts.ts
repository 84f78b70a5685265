// The parts of an application: its own folder and its modules. For each, which folders count, and with what flags.

import { posix } from 'node:path';
import { Refusal } from '../../source/diagnostic';
import { splitWords } from '../flags';
import { filesIn, foldersIn, isFile, isFolder, listedFolders, slashed, treeOf } from './folders';
import { readMakefile } from './makefile';
import * as messages from './messages';
import { wordsOf } from './text-functions';
import type { Variables } from './variables';

export const BUILD_INFO = 'module_build_info';

/** The middle of the names of the variables that hold flags: `XCC_XC_FLAGS` and so on. */
export const TOOLS = ['XC', 'C', 'CPP', 'ASM', 'MAP'] as const;
export type Tool = (typeof TOOLS)[number];

/** What the application sets for itself alone. */
const NOT_INHERITED = ['SOURCE_DIRS', 'INCLUDE_DIRS', 'LIB_DIRS', 'LIBRARY', 'LIBRARIES', 'DEPENDENT_MODULES'];

/** From `$(call SET_XCC_C_FLAGS, folders, flags)` and its kin. */
interface FolderFlags {
  readonly tool: Tool | undefined;
  readonly folders: readonly string[];
  readonly flags: string;
}

export class Part {
  private readonly folderFlags: FolderFlags[] = [];

  constructor(
    /** Absent for the application. */
    readonly module: string | undefined,
    readonly root: string,
    readonly variables: Variables,
  ) {
    for (const tool of [undefined, ...TOOLS])
      variables.hooks.set(`SET_XCC_${tool ? `${tool}_` : ''}FLAGS`, ([folders = '', flags = '']) => {
        this.folderFlags.push({ tool, folders: listedFolders(variables.directory, root, wordsOf(folders)), flags });
      });
  }

  /** The folders that a variable lists, or all of them. */
  folders(variable: string): string[] {
    const list = this.variables.words(variable);
    return list.length
      ? listedFolders(this.variables.directory, this.root, list)
      : treeOf(this.variables.directory, this.root);
  }

  files(variable: string): string[] {
    return this.folders(variable).flatMap((folder) => filesIn(this.variables.directory, folder));
  }

  /** The most particular setting wins: the file's, its folder's, the module's, and then the application's. */
  flagsFor(path: string, tool: Tool): string[] {
    const { variables } = this;
    const own = `XCC_FLAGS_${posix.basename(path)}`;
    if (variables.has(own)) return splitWords(variables.get(own));
    const forFolder = this.folderFlags.findLast(
      (one) => (one.tool ?? tool) === tool && one.folders.includes(posix.dirname(path)),
    );
    const forModule = this.module ? [`MODULE_XCC_${tool}_FLAGS`, 'MODULE_XCC_FLAGS'] : [];
    const name = forModule.find((one) => variables.get(one).trim()) ?? `XCC_${tool}_FLAGS`;
    return splitWords(forFolder?.flags ?? variables.get(name));
  }

  /** The libraries that the module can be built as; the first is the default. */
  libraries(): string[] {
    return this.module ? [...this.variables.words('LIBRARY'), ...this.variables.words('LIBRARIES')] : [];
  }
}

export function readModule(name: string, root: string, application: Variables): Part {
  const variables = application.copy();
  for (const inherited of NOT_INHERITED) variables.delete(inherited);
  const part = new Part(name, root, variables);
  const path = posix.join(root, BUILD_INFO);
  if (isFile(variables.directory, path)) readMakefile(path, variables);
  return part;
}

/** Each of these may hold modules, or projects that hold modules. */
function workspaces(variables: Variables): string[] {
  // A colon separates entries, unless it follows a drive letter.
  const listed = variables.get('XMOS_MODULE_PATH').split(/;|(?<!(?:^|[;:])[A-Za-z]):/);
  const all = ['..', '../..', ...listed, variables.get('XMOS_MAKE_PATH'), '../../..'];
  return [...new Set(all.map((path) => slashed(path.trim())).filter(Boolean))];
}

function findModule(name: string, user: string | undefined, variables: Variables): string {
  const { directory } = variables;
  const roots = workspaces(variables);
  const places = roots.flatMap((root) => [root, ...foldersIn(directory, root)]);
  const found = places.map((place) => posix.join(place, name)).filter((path) => isFolder(directory, path));
  // A repository often has the name of the module within it.
  const isModule = (path: string): boolean => isFile(directory, posix.join(path, BUILD_INFO));
  const path = found.find((one) => isModule(one) || !isFolder(directory, posix.join(one, name)));
  if (path !== undefined) return path;
  const neighbours = places.flatMap((place) => foldersIn(directory, place)).map((folder) => posix.basename(folder));
  throw new Refusal(messages.missingModule(name, user, roots, neighbours));
}

/** The modules that a variable names and all that they need, each once. A version after a name is not checked. */
export function usedModules(first: Part, variable: string): Part[] {
  const parts = new Map<string, Part>();
  const add = (user: Part, listName: string): void => {
    for (const name of wordsOf(user.variables.get(listName).replace(/\([^)]*\)/g, ' '))) {
      if (parts.has(name) || name === first.module) continue;
      const part = readModule(name, findModule(name, user.module, first.variables), first.variables);
      parts.set(name, part);
      add(part, 'DEPENDENT_MODULES');
    }
  };
  add(first, variable);
  return [...parts.values()];
}
