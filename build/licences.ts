// The licences of all that Juncture ships, as Markdown.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COPIED_PACKAGES } from './trimmed.ts';

interface Locked {
  version: string;
  license?: string;
  dev?: boolean;
  optional?: boolean;
}

const isCopied = (path: string): boolean => COPIED_PACKAGES.some((name) => path === `node_modules/${name}`);
const textOf = (...parts: string[]): string => readFileSync(join(...parts), 'utf8');
const section = (title: string, text: string): string => `## ${title}\n\n~~~~~~~~\n${text.trim()}\n~~~~~~~~\n`;

/** The packages that are installed with Juncture, each with the notices in its folder. */
function installed(root: string): string[] {
  const { packages } = JSON.parse(textOf(root, 'package-lock.json')) as { packages: Record<string, Locked> };
  return Object.entries(packages)
    .filter(
      ([path, { dev, optional }]) =>
        path !== '' && (!dev || isCopied(path)) && !optional && existsSync(join(root, path)),
    )
    .map(([path, { version, license = 'see its notice' }]) => {
      const notices = readdirSync(join(root, path), { withFileTypes: true })
        .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
        .map(({ name }) => textOf(root, path, name));
      const title = `${path.split('node_modules/').at(-1)} - ${version} (${license})`;
      return section(title, notices.join('\n\n') || `The package gives its licence as ${license}, and has no notice.`);
    });
}

/** The packages that are built into a bundle, from the list that Vite wrote beside it. */
function bundled(pages: string): string[] {
  const [, ...entries] = textOf(pages, 'licenses.md').split(/^## (?=\S+ - \d)/m);
  return entries.map((entry) => section(entry.slice(0, entry.indexOf('\n')), entry.slice(entry.indexOf('\n'))));
}

export function licencesPage(root: string, pages: string): string {
  return [
    '# Licences\n',
    'The desktop app also includes Electron (MIT) and Chromium, whose notices are installed with it as `LICENSE.electron.txt` and `LICENSES.chromium.html`.\n',
    section('Juncture', textOf(root, 'LICENSE')),
    section('The IPA dictionary for Japanese', textOf(root, 'docs', 'ipadic.txt')),
    section('DejaVu Sans', textOf(root, 'node_modules', 'dejavu-fonts-ttf', 'LICENSE')),
    section('ONNX Runtime, as a binary and as WebAssembly', textOf(root, 'build', 'onnxruntime-notices.txt')),
    ...new Set([...installed(root), ...bundled(pages), ...bundled(join(pages, '..', 'runtime', 'bundled'))].sort()),
  ].join('\n');
}
