import AxeBuilder from '@axe-core/playwright';
import { expect, it } from 'vitest';
import { appStarter } from '../support/app.ts';
import { smallCorpus } from '../support/corpus.ts';

const start = appStarter();

it.each([
  ['light', 1],
  ['dark', 2],
] as const)(
  'has nothing serious for axe and nothing overflowing at 1280×720, %s, scale %d',
  { timeout: 240_000 },
  async (colorScheme, deviceScaleFactor) => {
    const at = smallCorpus();
    const { window, page } = await start({ home: at('home') }, { colorScheme, deviceScaleFactor });
    const faults: string[] = [];
    const inspect = async (screen: string) => {
      await window.frame();
      const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
      // The themes differ only in their colours.
      const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      const overflowing = await page.evaluate(() =>
        [
          ...document.querySelectorAll(
            '#root, .top-bar, .status-bar, .tab-row, .toolbar, .banner, .pane-head, .scrolling, .modal-body',
          ),
        ]
          .filter((element) => element.scrollWidth > element.clientWidth + 1)
          .map((element) => `${element.className || element.id} overflows`),
      );
      faults.push(
        ...[...serious.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id} at ${target}`)), ...overflowing].map(
          (fault) => `${screen}: ${fault}`,
        ),
      );
    };

    await inspect('start');
    await window.button('Open a folder').click();
    await inspect('disk');
    await window.pick(at('corpus'));
    await window.shown('bare');
    await window.press('F7');
    await window.notice('Proposed');
    await window.press('Alt+p', 'Alt+m', 'Alt+i', 'F9');
    await page.getByRole('region', { name: 'Review' }).waitFor();
    await inspect('review');
    const canvas = await page
      .locator('.stage .drawing')
      .evaluate((element: HTMLCanvasElement) => element.width / element.clientWidth);
    expect([canvas, await page.locator('html').getAttribute('data-theme')]).toEqual([deviceScaleFactor, colorScheme]);
    await window.press('Escape');
    for (const key of ['Control+p', 'Control+s', 'Control+k', 'Control+/', 'Control+Shift+F9', 'Alt+Shift+m']) {
      await window.press(key);
      await page.getByRole('dialog').waitFor();
      await inspect(key);
      await window.press('Escape');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    }
    for (const tabs of [
      ['Search', 'Text'],
      ['Checks', 'Display'],
      ['Labellers', 'IPA'],
      ['Recordings', 'Model'],
      ['Plots'],
      ['Evaluate'],
    ]) {
      for (const tab of tabs) await window.tab(tab);
      await inspect(tabs.join(', '));
    }
    expect(faults).toEqual([]);
  },
);
