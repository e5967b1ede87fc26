// Takes the manual's screenshots, of the synthetic sample. Usage: npm run build && node test/pictures.ts
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser, Window } from './support/browser.ts';
import { launch } from './support/server.ts';

const home = mkdtempSync(join(tmpdir(), 'juncture-pictures-'));
const server = await launch({ home });
const browser = await launchBrowser();
const window = await Window.open(browser, server.url, { viewport: { width: 1360, height: 760 } });
const { page } = window;

async function take(name: string, clip?: { x: number; y: number; width: number; height: number }): Promise<void> {
  await page.mouse.move(700, 5);
  await page.waitForTimeout(1500);
  await page.screenshot({ path: join(import.meta.dirname, '../docs/images', `${name}.png`), clip });
}

await take('start', { x: 300, y: 200, width: 760, height: 360 });
await window.button('Try a synthetic sample').click();
await window.notice('Added');
await window.shown('synthetic-1');
await window.press('Control+Shift+l');
await window.notice('Aligned');
await window.drag(0.2, 1.75);
await window.press('Alt+n', 'Alt+p', 'Alt+m');
await window.click(0.21, 'phones');
await window.press('ArrowRight', ...new Array(4).fill('Enter'), 'Control+ArrowRight', 'ArrowRight', 'Enter', 'Enter');
await take('editor');

await window.press('Alt+p', 'Alt+m', 'F9');
await take('review');

await window.press('Escape', 'Alt+Shift+k', 'Control+Shift+f');
await page.getByLabel('How to match').selectOption('pattern');
await page.getByLabel('Label', { exact: true }).fill('^[sz]$');
await page.getByRole('listbox', { name: 'Hits' }).getByRole('option').nth(3).click();
await window.tab('IPA');
await take('search');

await browser.close();
await server.stop();
rmSync(home, { recursive: true });
