import { expect, it, vi } from 'vitest';
import { hasElectron, startDesktop } from '../support/electron.ts';
import { ownStore, startHub, startProxy, toyCheckpoint } from '../support/hub.ts';
import { choose } from '../support/native.ts';

const NAME = 'field/whisper-toy';

it.skipIf(!hasElectron).each(['the environment', 'the system'])('downloads through the proxy of %s', async (whose) => {
  const hub = await startHub({ [NAME]: toyCheckpoint() });
  const proxy = await startProxy(hub.url);
  const at = ownStore(hub.url);
  if (whose === 'the environment') vi.stubEnv('HTTP_PROXY', proxy.url);
  // Chromium takes these switches in place of the system's settings.
  const args = whose === 'the system' ? [`--proxy-server=${proxy.url}`, '--proxy-bypass-list=<-loopback>'] : [];
  const { app, window, page } = await startDesktop({ home: at('home'), args });
  await choose(app, 'Corpus', 'Models for drafting');
  await page.getByRole('dialog').getByRole('textbox').fill(NAME);
  await window.press('Enter');
  await window.button(`Download ${NAME}`).click();
  await window.button(`Remove ${NAME}`).waitFor();
  expect(new Set(proxy.tunnels.map(({ to }) => to))).toEqual(new Set([new URL(hub.url).host]));
});
