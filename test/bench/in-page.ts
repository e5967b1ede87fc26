import type { Window } from '../support/browser.ts';

/**
 * The milliseconds from the key press or click that `action` makes to the first frame in which the spectrogram of a
 * new view is drawn. They are timed in the page, so the driver's own delay is not in them.
 */
export async function timeToNewView({ page }: Window, action: () => Promise<unknown>): Promise<number> {
  await page.evaluate(() => {
    const canvas = document.querySelector<HTMLCanvasElement>('.stage .drawing');
    const shown = () => `${document.querySelector('.recording-name').textContent} ${canvas.dataset.view}`;
    const before = shown();
    let began = 0;
    for (const name of ['keydown', 'pointerdown'])
      addEventListener(name, (event) => (began = event.timeStamp), { once: true, capture: true });
    globalThis.timed = new Promise((done, fail) => {
      setTimeout(fail, 20_000, new Error('No new view was drawn.'));
      const observer = new MutationObserver(() => {
        if (shown() === before || canvas.ariaBusy !== 'false') return;
        observer.disconnect();
        done(performance.now() - began);
      });
      observer.observe(canvas, { attributes: true });
    });
  });
  await action();
  return page.evaluate('timed');
}

/** The CPU time of all the main thread's tasks from each drawn frame to the next, from Chromium's own trace. */
export async function frameCosts({ page }: Window, work: () => Promise<unknown>): Promise<number[]> {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'] });
  await work();
  const { traceEvents } = JSON.parse(String(await browser.stopTracing()));
  const frames = traceEvents.filter(({ name }) => name === 'FireAnimationFrame');
  const tasks = traceEvents
    .filter(({ name, pid, tid }) => name === 'RunTask' && pid === frames[0].pid && tid === frames[0].tid)
    .sort((a, b) => a.ts - b.ts);
  const costs = [0];
  for (const { ts, dur, tdur = 0 } of tasks) {
    costs[costs.length - 1] += tdur / 1000;
    if (frames.some((frame) => frame.ts >= ts && frame.ts < ts + dur)) costs.push(0);
  }
  return costs.slice(0, -1);
}
