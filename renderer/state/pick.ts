import { bridge } from '../api/client.ts';
import type { PickRequest } from '../api/types.ts';
import { useProject } from './project.ts';
import { useShell } from './shell.ts';

/** For each project, where the last file was saved, and where the last was found. */
const lastFolders = new Map<string, string>();

/** Lets the user point at a path: natively under Electron, else in Juncture's own browser of the disk. */
export async function pick(asked: PickRequest): Promise<string | null> {
  const { path: project, folder } = useProject.getState();
  const key = `${asked.kind === 'save'} ${project}`;
  const request = { start: lastFolders.get(key) ?? (folder || undefined), ...asked };
  const path = await (bridge()?.pick(request) ??
    new Promise<string | null>((answer) => useShell.setState({ picking: { request, answer } })).finally(() =>
      useShell.setState({ picking: null }),
    ));
  if (path) lastFolders.set(key, asked.kind === 'folder' ? path : path.replace(/(?<=[/\\])[^/\\]*$/, ''));
  return path;
}
