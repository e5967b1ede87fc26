import { clipboard } from 'electron';
import { z } from 'zod';
import type { Opened } from '../operations/open/job.ts';
import { pick } from './dialogs.ts';
import { showHelp, showLog } from './help-window.ts';
import { log } from './log.ts';
import { isOwnUrl } from './origin.ts';
import type { ProjectWindow } from './project-window.ts';
import { setTheme } from './theme.ts';
import { zoomInterface } from './zoom.ts';

const placing = z.object({
  opened: z.object({ key: z.string(), job: z.number(), recording: z.number().nullable() }),
  hasFailed: z.boolean(),
});
const zoomStep = z.enum(['larger', 'smaller', 'usual']);

interface Placer {
  place(opened: Opened, from: ProjectWindow, hasFailed: boolean): boolean;
}

/** This side of the bridge, for one window. Only Juncture's own page is answered. */
export function answerPage(own: ProjectWindow, windows: Placer): void {
  const { webContents } = own.window;
  const answers: Record<string, (sent: unknown) => unknown> = {
    pick: (request) => pick(own.window, request),
    'write-clipboard': (text) => clipboard.writeText(String(text)),
    'read-clipboard': () => clipboard.readText(),
    menu: (groups) => own.menu.setCommands(groups),
    listening: () => own.onListening(),
    place: (sent) => {
      const { opened, hasFailed } = placing.parse(sent);
      return windows.place(opened, own, hasFailed);
    },
    project: (key) => {
      own.setKey(z.string().optional().parse(key));
      if (key !== undefined) own.onProjectShown();
    },
    'may-close-project': () => own.mayCloseProject(),
    theme: setTheme,
    zoom: (step) => zoomInterface(zoomStep.parse(step)),
    log: (text) => log('Window', String(text)),
    'show-log': showLog,
  };
  for (const [channel, answer] of Object.entries(answers))
    webContents.ipc.handle(channel, (event, sent: unknown) => (isOwnUrl(event.senderFrame?.url) ? answer(sent) : null));
  webContents.setWindowOpenHandler(({ url }) => {
    if (isOwnUrl(url)) setImmediate(showHelp, url);
    return { action: 'deny' };
  });
}
