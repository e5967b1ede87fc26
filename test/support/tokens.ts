import type { Window } from './browser.ts';

/** A user's hands and eyes on the tokens that lie side by side. */
export function sheetOf(window: Window) {
  const { page } = window;
  const tile = (index: number) => page.locator(`#token-${index}`);
  const spot = async (index: number, time: number) => {
    const sound = tile(index).locator('.tile-sound');
    const [start, end] = (await sound.getAttribute('data-view')).split(' ').map(Number);
    const { x, y, width, height } = await sound.boundingBox();
    return { x: x + ((time - start) / (end - start)) * width, y: y + height / 2 };
  };
  return {
    tile,
    spot,
    /** Waits until the whole page is drawn, and the bar says this. */
    async shown(position: string | RegExp) {
      await page.locator('.tokens-bar').getByText(position).waitFor();
      await window.frame();
      await page.locator('#tokens[aria-busy=false]').waitFor();
    },
    async drag(index: number, from: number, to: number, beforeLettingGo?: () => Promise<unknown>) {
      const [a, b] = [await spot(index, from), await spot(index, to)];
      await page.mouse.move(a.x, a.y);
      await page.mouse.down();
      await page.mouse.move(b.x, b.y, { steps: 4 });
      await beforeLettingGo?.();
      await page.mouse.up();
    },
    /** What each tile that is drawn says of itself. */
    titles: () => page.locator('.tile').evaluateAll((tiles) => tiles.map((each) => each.ariaLabel)),
  };
}
