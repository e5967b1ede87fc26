// The manual, About and the licences as pages beside the editor's own, so that both windows show them offline.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Marked, type Token } from 'marked';
import { licencesPage } from './licences.ts';

/** As GitHub makes them, so that the links in docs/ hold in both places. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, '')
    .replaceAll(' ', '-');
}

/** Where a link or a picture of the repository lies among the built pages. */
function addressOf(href: string): string {
  const [file, anchor] = href.split('#');
  const name = basename(file);
  if (name === 'LICENSE' || name === 'ipadic.txt') return 'manual-licences.html';
  if (file.includes('images/')) return `assets/manual-${name}`;
  if (!name.endsWith('.md')) return href;
  return `manual-${name === 'README.md' ? 'index' : basename(name, '.md')}.html${anchor ? `#${anchor}` : ''}`;
}

const markdown: Marked = new Marked({
  walkTokens(token: Token): void {
    if ((token.type === 'link' || token.type === 'image') && !/^https?:/.test(token.href))
      token.href = addressOf(token.href);
  },
  renderer: {
    heading({ depth, text, tokens }): string {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    // Juncture opens no connection, so an address elsewhere is written out.
    link({ href, text, tokens }): string | false {
      if (!/^https?:/.test(href)) return false;
      return text === href ? href : `${this.parser.parseInline(tokens)} (${href})`;
    },
  },
});

function htmlOf(title: string, contents: string, text: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<link rel="stylesheet" href="assets/manual.css">
<nav aria-label="Manual">${contents}</nav>
<main>${markdown.parse(text, { async: false })}</main>
</html>
`;
}

/** Writes into `pages`, which Vite has filled. The contents are in the order of the README's table of the manual. */
export function buildManual(root: string, pages: string): void {
  const read = (...parts: string[]): string => readFileSync(join(root, ...parts), 'utf8');
  const { version } = JSON.parse(read('package.json')) as { version: string };
  const readme = read('README.md');
  const placeOf = (name: string): number => readme.lastIndexOf(`(docs/${name})`) + 1 || readme.length;
  const names = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
  const texts = new Map([
    ['README.md', readme],
    ...names
      .sort((a, b) => placeOf(a) - placeOf(b))
      .map((name) => [name, read('docs', name).replaceAll('_VERSION_', version)] as const),
    ['licences.md', licencesPage(root, pages)],
  ]);
  const titleOf = (text: string): string => /^# (.*)/m.exec(text)?.[1] ?? '';
  for (const [name, text] of texts) {
    const contents = [...texts].map(
      ([other, its]) =>
        `<a href="${addressOf(other)}"${other === name ? ' aria-current="page"' : ''}>${titleOf(its)}</a>`,
    );
    writeFileSync(join(pages, addressOf(name)), htmlOf(titleOf(text), contents.join(''), text));
  }
  for (const name of readdirSync(join(root, 'docs', 'images')))
    cpSync(join(root, 'docs', 'images', name), join(pages, addressOf(`images/${name}`)));
  cpSync(join(root, 'build', 'manual.css'), join(pages, 'assets', 'manual.css'));
}
