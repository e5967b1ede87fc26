import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { PROJECT_EXTENSION } from '../files/file-source.ts';
import { hashOf, isWithin } from '../files/identity.ts';
import { userFolder } from '../files/preferences.ts';
import { isWritable } from '../files/writable.ts';
import { Project } from './project.ts';
import { readSettings } from './settings.ts';

export function isProjectPath(path: string): boolean {
  return path.toLowerCase().endsWith(PROJECT_EXTENSION);
}

function fileNameFor(folder: string): string {
  return (basename(folder) || 'corpus') + PROJECT_EXTENSION;
}

/** Where the project of a read-only folder is kept. */
function elsewhere(folder: string, home: string): string {
  return join(home, 'projects', hashOf(folder).slice(0, 12), fileNameFor(folder));
}

/** The folder's project, if it has one. It is found under any name, so the folder may be renamed. */
export function projectOfFolder(folder: string, home: string): string | undefined {
  const names = readdirSync(folder).filter((name) => isProjectPath(name) && !name.startsWith('.'));
  const name = names.find((each) => each === fileNameFor(folder)) ?? names[0];
  if (name !== fileNameFor(folder) && names.length > 1) {
    throw new InputError(`${folder} holds several projects: ${names.join(', ')}. Open the one that you mean.`);
  }
  return [elsewhere(folder, home), ...(name ? [join(folder, name)] : [])].find(existsSync);
}

function covers(path: string, folder: string): boolean {
  const project = Project.openToRead(path);
  try {
    return readSettings(project).folders.some((own) => isWithin(project.located(own), folder));
  } finally {
    project.close();
  }
}

/** The project of a folder further up that already takes this folder in. A second one would split the work. */
export function enclosingProject(folder: string, home: string): string | undefined {
  for (let above = dirname(folder), below = folder; above !== below; below = above, above = dirname(above)) {
    try {
      const path = projectOfFolder(above, home);
      if (path && covers(path, folder)) return path;
    } catch {
      // A folder or a project that cannot be read is not the user's to go on with.
    }
  }
  return undefined;
}

/** Where a folder's new project goes: in the folder, unless that is read-only. */
export function newProjectPath(folder: string, home: string): string {
  if (isWritable(folder)) return join(folder, fileNameFor(folder));
  const path = elsewhere(folder, home);
  mkdirSync(join(path, '..'), { recursive: true });
  return path;
}

/** The project that a path names, directly or as its folder. */
export function existingProject(given: string): string {
  const path = resolve(given);
  if (!statSync(path).isDirectory()) {
    if (isProjectPath(path)) return path;
    throw new InputError(`${given} is not a project. A project's name ends in ${PROJECT_EXTENSION}.`);
  }
  const project = projectOfFolder(path, userFolder());
  if (!project) throw new InputError(`${given} holds no project. \`juncture open\` makes one.`);
  return project;
}
