import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { handlesAt, moveBoundaries } from '../../core/annotation/boundary-edits.ts';
import { wordsAt } from '../../core/annotation/doubts.ts';
import { type Grid, tierNamed } from '../../core/annotation/tier.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { neuralModelOf, writeModel } from '../../core/neural/model-file.ts';
import { loadModel } from '../../main/files/model.ts';
import { inProcess } from './corpus.ts';
import { placings } from './scenes.ts';
import { scratch } from './scratch.ts';
import { sharedFiles, sharedPath } from './shared.ts';

export const wordsIn = (grid: Grid, tier: string) => wordsAt(grid, tierNamed(grid, tier), grid);

/** The bundled model, but for how far it believes its boundaries. */
export function writeOtherModel(path: string, factor = 0.7): string {
  const model = neuralModelOf(loadModel());
  const calibration = { ...model.calibration, trust: factor * model.calibration.trust };
  writeFileSync(path, writeModel({ ...model, calibration }));
  return path;
}

/** Moves three boundaries of phones in a project, closes it, and gives their new times. */
export async function moveSomeBoundaries(project, id: number, random: () => number): Promise<number[]> {
  const moved = new Map<string, number>();
  for (let n = 0; n < 3; n++) {
    const { grid } = await project.call(`/recordings/${id}`);
    const tier = grid.tiers.filter(({ name }) => name.endsWith('phones'))[n % 2];
    if (!tier) break;
    const index = 1 + Math.floor(random() * (tier.marks.length - 1));
    const { time } = tier.marks[index];
    const changes = moveBoundaries(grid, handlesAt(grid, tier, time, true), time + 0.004);
    await project.edit(id, changes);
    if (changes.length > 0) moved.set(`${tier.id} ${index}`, changes[0].add[0].time);
  }
  await project.close();
  return [...moved.values()];
}

/** A project of the one recording `talk`, which `write` puts into a folder. */
export async function openTalk(write: (folder: string) => unknown) {
  const at = scratch();
  mkdirSync(at('corpus'));
  await write(at('corpus'));
  const app = inProcess(at('home'));
  const project = await app.open(at('corpus'));
  const id = await project.idOf('talk');
  const grid = async (): Promise<Grid> => (await project.read('talk')).grid;
  return {
    ...{ at, app, project, id, grid },
    align: (more = {}) => project.job('align', { recordings: [id], ...more }),
    edit: async (changesOf: (grid: Grid) => unknown[]) => project.edit(id, changesOf(await grid())),
    undo: () => project.call(`/recordings/${id}/travel`, { direction: 'undo' }),
    changeModel: () => project.job('importModel', { path: writeOtherModel(at('other.model')) }),
  };
}

/** The same for one of the long recordings of real speech, with its text as `rewrite` gives it. */
export async function openScene(name: string, rewrite = (text: string) => text) {
  const talk = await openTalk((folder) => {
    for (const path of sharedFiles('speech', 'scenes').filter((each) => each.includes(`/scenes/${name}.`))) {
      const to = `${folder}/talk.${path.split('.').at(-1)}`;
      if (path.endsWith('.txt')) writeFileSync(to, rewrite(readFileSync(path, 'utf8')));
      else cpSync(path, to);
    }
  });
  const path = sharedPath('speech', 'scenes', 'reference', `${name}.TextGrid`);
  const reference = readAnnotation(readFileSync(path), path).annotation.tiers.filter(({ name }) => /words$/.test(name));
  /** The share of the true words that are in place, each in its own speaker's tier. */
  const inPlace = (grid: Grid) => {
    const found = reference.flatMap(({ name, items }) => placings(items, wordsIn(grid, name)));
    return found.filter((one) => one.inPlace).length / found.length;
  };
  return { ...talk, inPlace };
}
