import { bridge } from '../api/client.ts';
import type { Bridge } from '../api/types.ts';
import { openGiven, showOpened } from '../panes/projects/open.ts';
import { useDisplay } from '../state/display.ts';
import { attempt, notify, report, useNotices } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { runFromMenu } from './keyboard.ts';
import { feedNativeMenu } from './native-menu.ts';

/** Logs every error that the user is shown, and shows those that nothing has caught. */
function logFaults(desktop: Bridge): void {
  useNotices.subscribe((now, before) => {
    for (const notice of now.notices)
      if (notice.tone !== 'plain' && !before.notices.includes(notice))
        desktop.log([notice.text, ...(notice.details ?? [])].join('\n'));
  });
  const onUncaught = (error: unknown): void => {
    if (error instanceof Error && error.stack) desktop.log(error.stack);
    report(error);
  };
  // One without an error is only the browser's remark, as on a ResizeObserver that ran late.
  addEventListener('error', ({ error }) => error && onUncaught(error));
  addEventListener('unhandledrejection', ({ reason }) => onUncaught(reason));
}

/** Under Electron, keeps it told of the menus, the project and the theme, and does what it asks. */
export function joinDesktop(): void {
  const desktop = bridge();
  if (!desktop) return;
  logFaults(desktop);
  feedNativeMenu(desktop);
  useProject.subscribe(({ key }, before) => key !== before.key && desktop.setProject(key || undefined));
  useDisplay.subscribe(async ({ theme }, before) => {
    if (theme !== before.theme && (await desktop.setTheme(theme)))
      notify('The menus and the system’s dialogs take this theme when Juncture next starts.');
  });
  desktop.listen({
    command: runFromMenu,
    open: (given) => attempt(() => openGiven(given)),
    opened: (opened) => attempt(() => showOpened(opened)),
    theme: (theme) => useDisplay.setState({ theme }),
    warning: (text) => notify(text, { tone: 'warning' }),
  });
}
