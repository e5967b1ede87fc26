import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser, Window } from './browser.ts';
import { type Launch, launch } from './server.ts';

type WindowOptions = Parameters<typeof Window.open>[2];

/** One browser for a test file. It gives a way to start Juncture with a window, for as long as a test lasts. */
export function appStarter() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  return async (options: Launch, windowOptions?: WindowOptions) => {
    const server = await launch(options);
    onTestFinished(() => server.stop('SIGKILL'));
    const openWindow = async (more = windowOptions) => {
      const window = await Window.open(browser, server.url, more);
      onTestFinished(async () => {
        await window.page.context().close();
        expect(window.troubles).toEqual([]);
      });
      return window;
    };
    const window = await openWindow();
    /** A recording as the project holds it, once the window says that all is saved. */
    const stored = async (name: string) => {
      await window.saved();
      const key = await window.page.evaluate(() =>
        performance
          .getEntriesByType('resource')
          .map(({ name }) => /projects\/(\w+)/.exec(name)?.[1])
          .findLast(Boolean),
      );
      const { recordings } = await server.call(`/projects/${key}/state`, { since: 0 });
      return server.call(`/projects/${key}/recordings/${recordings.find((each) => each.name === name).id}`);
    };
    const marks = async (name: string, tier: string) =>
      (await stored(name)).grid.tiers.find((each) => each.name === tier).marks;
    return { server, window, page: window.page, openWindow, stored, marks };
  };
}

/** Runs in the page: notes every buffer that is handed to the loudspeaker. */
export function listen(): void {
  const heard = [];
  const { start } = AudioBufferSourceNode.prototype;
  Object.assign(globalThis, { heard });
  AudioBufferSourceNode.prototype.start = function (...args) {
    heard.push({ length: this.buffer.length, first: this.buffer.getChannelData(0)[0], at: args[0] });
    start.apply(this, args);
  };
}

/** The next buffer that is played after `action`. */
export async function heardAfter(
  window: Window,
  action: () => Promise<unknown>,
): Promise<{ length: number; first: number }> {
  await window.page.evaluate('heard.length = 0');
  await action();
  await expect.poll(() => window.page.evaluate('heard.length')).toBeGreaterThan(0);
  return window.page.evaluate('heard[0]');
}

/** Runs in the page: keeps the texts of the editor's last frame, with their places. */
export function readCanvas(): void {
  const drawn = [];
  const { fillText, setTransform } = CanvasRenderingContext2D.prototype;
  Object.assign(globalThis, { drawn });
  CanvasRenderingContext2D.prototype.setTransform = function (...args) {
    if (this.canvas.className === 'drawing') drawn.length = 0;
    setTransform.apply(this, args);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y, most) {
    const { width } = this.measureText(text);
    drawn.push({ text, x, y, width, isSqueezed: most < width, direction: this.direction, colour: this.fillStyle });
    fillText.call(this, text, x, y);
  };
}
