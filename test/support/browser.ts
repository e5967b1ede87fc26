import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const ELSEWHERE = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/**
 * The headless Chromium that comes in a package, since a whole Chrome spends three more CPU seconds on each window. The
 * machine's own is used where that one cannot run, or with JUNCTURE_OWN_BROWSER set.
 */
export async function launchBrowser(): Promise<Browser> {
  const args = ['--disable-gpu', '--disable-quic', '--autoplay-policy=no-user-gesture-required'];
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const own = [...onPath, ...ELSEWHERE].find(existsSync);
  const launchOwn = () => chromium.launch({ executablePath: own, args });
  if (own && (process.env.JUNCTURE_OWN_BROWSER || process.platform !== 'linux')) return launchOwn();
  const executablePath = await (await import('@sparticuz/chromium')).default.executablePath();
  return chromium.launch({ executablePath, args }).catch((error) => (own ? launchOwn() : Promise.reject(error)));
}

/** A user's hands and eyes on one Juncture window. */
export class Window {
  readonly page: Page;
  /** Errors of the page, and requests to any other address. */
  readonly troubles: string[] = [];

  constructor(page: Page) {
    this.page = page;
  }

  static async open(
    browser: Browser,
    url: string,
    options: BrowserContextOptions & { script?: () => void } = {},
  ): Promise<Window> {
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
    const window = new Window(await context.newPage());
    const { page, troubles } = window;
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => troubles.push(String(error)));
    page.on(
      'console',
      (message) =>
        message.type() === 'error' && !/Failed to load resource/.test(message.text()) && troubles.push(message.text()),
    );
    page.on(
      'request',
      (request) =>
        !request.url().startsWith(new URL(url).origin) &&
        !request.url().startsWith('data:') &&
        troubles.push(request.url()),
    );
    if (options.script) await page.addInitScript(options.script);
    await page.goto(url);
    return window;
  }

  async frame(): Promise<void> {
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  /** Waits until the spectrogram of the present view is on the screen. */
  async drawn(): Promise<void> {
    await this.frame();
    await this.page.locator('.stage .drawing[aria-busy=false]').waitFor();
  }

  async saved(): Promise<void> {
    await this.frame();
    await this.page.locator('.save-state', { hasText: /^Saved$/ }).waitFor();
  }

  async view(): Promise<{ start: number; end: number }> {
    await this.frame();
    const [start, end] = ((await this.page.locator('.stage .drawing').getAttribute('data-view')) ?? '')
      .split(' ')
      .map(Number);
    return { start, end };
  }

  /** The place of a time on the screen: in the named tier, or else in the spectrogram. */
  async spot(time: number, tier?: string): Promise<{ x: number; y: number }> {
    const { start, end } = await this.view();
    const canvas = await this.page.locator('.stage .drawing').boundingBox();
    const lane = tier
      ? await this.page
          .locator('.tier-name', { hasText: new RegExp(`^${tier}$`) })
          .first()
          .boundingBox()
      : canvas;
    if (!canvas || !lane) throw new Error('The editor is not on the screen.');
    const gutter = Number(await this.page.locator('.stage .drawing').getAttribute('data-gutter'));
    return {
      x: canvas.x + gutter + ((time - start) / (end - start)) * (canvas.width - gutter),
      y: lane.y + lane.height * (tier ? 0.6 : 0.45),
    };
  }

  async click(time: number, tier?: string): Promise<void> {
    const { x, y } = await this.spot(time, tier);
    await this.page.mouse.click(x, y);
  }

  /** Opens the right-click menu at a place, and gives it. */
  async menuAt(place: { x: number; y: number }) {
    await this.page.mouse.click(place.x, place.y, { button: 'right' });
    await this.page.getByRole('menu').waitFor();
    return this.page.getByRole('menu');
  }

  async choose(item: string): Promise<void> {
    await this.page.getByRole('menuitem', { name: item }).click();
    await this.page.getByRole('menu').waitFor({ state: 'detached' });
    await this.frame();
  }

  async drag(from: number, to: number, tier?: string): Promise<void> {
    const [a, b] = [await this.spot(from, tier), await this.spot(to, tier)];
    await this.page.mouse.move(a.x, a.y);
    await this.page.mouse.down();
    await this.page.mouse.move(b.x, b.y, { steps: 8 });
    await this.page.mouse.up();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  tab(name: string): Promise<void> {
    return this.page.getByRole('tab', { name, exact: true }).click();
  }

  /** Waits for a notice, dismisses it, and gives its text. */
  async notice(text: string | RegExp): Promise<string> {
    const notice = this.page.locator('.notice', { hasText: text }).first();
    const said = await notice.innerText();
    await notice.getByRole('button', { name: 'Dismiss' }).click();
    return said;
  }

  /** Answers the disk browser by typing a path. */
  async pick(path: string): Promise<void> {
    await this.page.getByLabel('Path', { exact: true }).fill(path);
    await this.press('Enter');
  }

  async answer(text: string): Promise<void> {
    await this.page.getByRole('dialog').getByRole('textbox').fill(text);
    await this.press('Enter');
    await this.page.getByRole('dialog').waitFor({ state: 'detached' });
    await this.frame();
  }

  /** Imports a colleague's TextGrids from a folder, and compares them with ours. */
  async compareWith(labeller: string, folder: string): Promise<void> {
    await this.tab('Labellers');
    await this.button('Import a colleague’s TextGrids…').click();
    await this.pick(folder);
    await this.page.getByLabel('Labeller', { exact: true }).waitFor();
    await this.answer(labeller);
    await this.button('Compare').click();
  }

  async shown(name: string): Promise<void> {
    await this.page.locator('.recording-name', { hasText: name }).waitFor();
    await this.drawn();
  }

  /** The status bar's reading of that name, as numbers. */
  async reading(name: string): Promise<number[]> {
    await this.frame();
    const text = await this.page
      .locator('.reading', { has: this.page.getByText(name, { exact: true }) })
      .locator('b')
      .innerText();
    return (text.match(/[\d.]+/g) ?? []).map(Number);
  }
}
