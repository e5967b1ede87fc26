// The tables of docs/evaluation.md. A benchmark prints its own, and with JUNCTURE_WRITE=1 also writes them into the page.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '../..');
const PAGE = join(ROOT, 'docs/evaluation.md');

export type Row = (string | number)[];

const lineOf = (cells: Row) => `| ${cells.join(' | ')} |`;

/** The first `labels` cells name a row. The rest are figures. */
const tableOf = (head: string[], rows: Row[], labels: number) =>
  [head, head.map((_, i) => (i < labels ? '---' : '--:')), ...rows].map(lineOf).join('\n');

/** A page with these rows in the table that follows `<!-- name -->`. Its other rows stay, since a benchmark may be run in part. */
export function withRows(page: string, name: string, head: string[], rows: Row[], labels = 1): string {
  const found = new RegExp(`(<!-- ${name} -->\\n)\\n?((?:\\|.*\\n)*)`).exec(page);
  if (!found) throw new Error(`The page has no place for the table "${name}".`);
  const earlier = found[2]
    .split('\n')
    .slice(2, -1)
    .map((line) =>
      line
        .slice(1, -1)
        .split('|')
        .map((cell) => cell.trim()),
    );
  const byName = new Map([...earlier, ...rows].map((row) => [String(row.slice(0, labels)), row]));
  const table = `${found[1]}\n${tableOf(head, [...byName.values()], labels)}\n${found[2] ? '' : '\n'}`;
  return page.replace(found[0], () => table);
}

/** Figures that are not of `dev` with the bundled models, and at the full size, are no figures of the page. */
export function publish(name: string, head: string[], rows: Row[], { labels = 1, isUsual = true } = {}): void {
  console.log(`\n${tableOf(head, rows, labels)}`);
  if (!process.env.JUNCTURE_WRITE || !isUsual) return;
  writeFileSync(PAGE, withRows(readFileSync(PAGE, 'utf8'), name, head, rows, labels));
  execFileSync(join(ROOT, 'node_modules/.bin/biome'), ['format', '--write', PAGE], { cwd: ROOT });
}
