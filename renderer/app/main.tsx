import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { bridge, takeToken } from '../api/client.ts';
import { startCourier } from '../api/courier.ts';
import { guardGestures } from '../controls/gestures.ts';
import { Host } from '../controls/host.ts';
import { followClipboard } from '../editor/clipboard.ts';
import { followProject } from '../editor/document.ts';
import { LABEL_FONT } from '../editor/draw/text.ts';
import { followSilentSpeakers } from '../editor/silent-rows.ts';
import { readyAligner } from '../panes/align/actions.ts';
import { start } from '../panes/projects/open.ts';
import { followInterruptedTyping } from '../panes/transcribe/catch-up.ts';
import { attempt } from '../state/notices.ts';
import { guardUnload, holdDraft, releaseDraft } from '../state/outbox.ts';
import { followWidth } from '../state/panes.ts';
import { focusEditor } from '../state/shell.ts';
import { startSyncing } from '../state/sync.ts';
import { followTheme } from '../state/theme.ts';
import { followXsampa } from '../state/xsampa.ts';
import { App } from './app.tsx';
import { Breakdown } from './breakdown.tsx';
import { joinDesktop } from './desktop.ts';
import { acceptDrops } from './drops.ts';
import { followKeys } from './keyboard.ts';
import { registerCommands } from './menus.ts';
import './styles/index.css';

takeToken();
startCourier();
registerCommands({ isDesktop: bridge() !== undefined });
addEventListener('hashchange', takeToken);
guardGestures();
followKeys();
followTheme();
// While the user chooses what to open.
void document.fonts.load(`15px ${LABEL_FONT}`);
followClipboard();
followWidth();
followXsampa();
followProject();
followSilentSpeakers();
followInterruptedTyping();
readyAligner();
guardUnload();
acceptDrops();
startSyncing();
createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <Host value={{ attempt, returnFocus: focusEditor, holdDraft, releaseDraft }}>
      <Breakdown>
        <App />
      </Breakdown>
    </Host>
  </StrictMode>,
);
attempt(start);
joinDesktop();
