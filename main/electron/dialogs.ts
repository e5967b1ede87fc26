import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type BrowserWindow, dialog } from 'electron';
import { z } from 'zod';
import { withEnding } from '../../core/file-ending.ts';
import type { PickRequest } from '../api/bridge.ts';

const request = z.object({
  kind: z.enum(['folder', 'file', 'save']),
  title: z.string(),
  start: z.string().optional(),
  name: z.string().optional(),
  extensions: z.array(z.string()).optional(),
}) satisfies z.ZodType<PickRequest>;

async function confirmReplacing(window: BrowserWindow, path: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: `${basename(path)} is already there. Replace it?`,
    buttons: ['Cancel', 'Replace'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

export async function pick(window: BrowserWindow, asked: unknown): Promise<string | null> {
  const { kind, title, start, name, extensions } = request.parse(asked);
  const filters = extensions && [
    { name: extensions.join(', '), extensions },
    { name: 'All files', extensions: ['*'] },
  ];
  if (kind === 'save') {
    const defaultPath = join(start ?? '', name ?? '');
    const saved = await dialog.showSaveDialog(window, {
      title,
      defaultPath,
      filters,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (saved.canceled) return null;
    const path = withEnding(saved.filePath, extensions);
    // The system has asked only about the name as it was typed.
    return path === saved.filePath || !existsSync(path) || (await confirmReplacing(window, path)) ? path : null;
  }
  const opened = await dialog.showOpenDialog(window, {
    title,
    message: title,
    defaultPath: start,
    filters,
    properties: kind === 'folder' ? ['openDirectory', 'createDirectory'] : ['openFile'],
  });
  return opened.canceled ? null : opened.filePaths[0];
}

/** Asked when edits do not reach the project. It must not block this process, which is the one that saves them. */
export async function confirmLoss(window: BrowserWindow, signal?: AbortSignal): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'Some edits are not saved yet.',
    detail: 'Juncture keeps trying to save them for as long as this window stays open.',
    buttons: ['Keep the window open', 'Close and lose them'],
    defaultId: 0,
    cancelId: 0,
    signal,
  });
  return response === 1;
}
