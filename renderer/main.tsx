import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { takeToken } from './api/client.ts';
import { onKeyDown } from './commands/dispatch.ts';
import { followProject } from './editor/document.ts';
import { readyAligner } from './inspector/align.ts';
import { start } from './project/open.ts';
import { guardUnload } from './project/outbox.ts';
import { startSyncing } from './project/sync.ts';
import { App } from './shell/app.tsx';
import { Breakdown } from './shell/breakdown.tsx';
import { acceptDrops, joinDesktop } from './shell/desktop.ts';
import { attempt } from './shell/notices.ts';
import { followTheme } from './shell/theme.ts';
import './styles/index.css';

takeToken();
addEventListener('hashchange', takeToken);
addEventListener('keydown', onKeyDown);
followTheme();
followProject();
readyAligner();
guardUnload();
acceptDrops();
startSyncing();
createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <Breakdown>
      <App />
    </Breakdown>
  </StrictMode>,
);
attempt(() => start().finally(joinDesktop));
