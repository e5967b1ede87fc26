import { existsSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';

const PAGES = join(import.meta.dirname, '../../dist/renderer');

it('builds a manual whose every link and picture is among its own files', () => {
  const read = (name: string): string => readFileSync(join(PAGES, name), 'utf8');
  const links = globSync('manual-*.html', { cwd: PAGES }).flatMap((page) =>
    [...read(page).matchAll(/<[^>]* (?:href|src)="([^"#]*)#?([^"]*)"/g)].map(([, file, anchor]) => ({
      page,
      file: file || page,
      anchor: decodeURIComponent(anchor),
    })),
  );
  expect(links.length).toBeGreaterThan(300);
  expect(
    links.filter(
      ({ file, anchor }) => !existsSync(join(PAGES, file)) || (anchor && !read(file).includes(`id="${anchor}"`)),
    ),
  ).toEqual([]);
});
