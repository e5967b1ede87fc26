import { notFound, type Project } from './project.ts';
import { readSettings } from './settings.ts';

export interface ModelInfo {
  id: number;
  /** ISO 8601. */
  created: string;
  name: string;
  /** The model that it was adapted from; null for the bundled one. */
  base: number | null;
  /** Strict F1 by cross-validation on the checked material; null for a model from a file. */
  before: number | null;
  after: number | null;
}

export type NewModel = Omit<ModelInfo, 'id' | 'created'>;

export function listModels(project: Project): ModelInfo[] {
  return project.sql('SELECT id, created, name, base, before, after FROM models ORDER BY id DESC').all() as ModelInfo[];
}

export function addModel(project: Project, model: NewModel, bytes: Uint8Array): number {
  const insert = project.sql(
    'INSERT INTO models (created, name, base, before, after, bytes) VALUES (?, ?, ?, ?, ?, ?)',
  );
  return project.write(() =>
    Number(
      insert.run(new Date().toISOString(), model.name, model.base, model.before, model.after, bytes).lastInsertRowid,
    ),
  );
}

export function readModelBytes(project: Project, id: number): Uint8Array {
  return (project.sql('SELECT bytes FROM models WHERE id = ?').pluck().get(id) ?? notFound('model')) as Uint8Array;
}

/** The model in use; undefined stands for the bundled one. */
export function activeModel(project: Project): Uint8Array | undefined {
  const { model } = readSettings(project);
  return model === null ? undefined : readModelBytes(project, model);
}
