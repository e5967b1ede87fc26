import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../main/cli/program.ts';
import { withRows } from './bench/page.ts';

const ROOT = join(import.meta.dirname, '..');
const pages = globSync(['README.md', 'docs/*.md', 'build/training/README.md'], { cwd: ROOT }).map((name) => ({
  name,
  text: readFileSync(join(ROOT, name), 'utf8'),
}));

function anchorsOf(path: string): string[] {
  return [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test('every link of the manual leads to a file and a heading', () => {
  const links = pages.flatMap(({ name, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({ name, file, anchor })),
  );
  const broken = links.filter(({ name, file, anchor }) => {
    const path = join(ROOT, file ? join(dirname(name), file) : name);
    return !existsSync(path) || (anchor !== '' && !anchorsOf(path).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(50);
  expect(broken).toEqual([]);
});

test('every command line of the manual has only options that its command has', async () => {
  const { commands } = await createProgram();
  const lines = pages.flatMap(({ text }) => [
    ...text.replaceAll('\\\n', '').matchAll(/\bjuncture ([a-z]+) ([^`#\n]*)/g),
  ]);
  const unknown = lines.flatMap(([line, name, rest]) => {
    const known = commands.find((command) => command.name() === name)?.options.map(({ long }) => long) ?? [];
    return (rest.match(/--[a-z-]+/g) ?? []).filter((flag) => !known.includes(flag)).map((flag) => `${flag} in ${line}`);
  });
  expect(lines.length).toBeGreaterThan(30);
  expect(unknown).toEqual([]);
});

test('every benchmark and test that the manual names is there', () => {
  const named = pages.flatMap(({ text }) => text.match(/\b(test|build|core|main)\/[\w/.-]+\.ts/g) ?? []);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

const evaluation = pages.find(({ name }) => name.endsWith('evaluation.md')).text;

test('the page of evaluation has a filled place for each table that a benchmark writes, and no other', () => {
  const sources = globSync('test/bench/*.ts', { cwd: ROOT }).map((name) => readFileSync(join(ROOT, name), 'utf8'));
  const written = sources.flatMap((text) => text.match(/(?<=\bpublish(?:Steps)?\(\s*')[^']+/g) ?? []);
  expect(new Set(evaluation.match(/(?<=<!-- ).*(?= -->\n\n\|)/g))).toEqual(new Set(written));
  expect(written.length).toBeGreaterThan(30);
});

test('a benchmark replaces its own rows of a table, and leaves the others', () => {
  const page = 'Before.\n\n<!-- t -->\n\n| Set | F1 |\n| --- | --: |\n| a   | 1 |\n| b | 2 |\n\nAfter.\n';
  const rows = [
    ['c', 3],
    ['a', '$1'],
  ];
  expect(withRows(page, 't', ['Set', 'F1'], rows)).toBe(
    'Before.\n\n<!-- t -->\n\n| Set | F1 |\n| --- | --: |\n| a | $1 |\n| b | 2 |\n| c | 3 |\n\nAfter.\n',
  );
});

test('each score that the README repeats is on the page of evaluation', () => {
  const scores = pages.find(({ name }) => name === 'README.md').text.match(/(?<![\d.])\d\d\.\d(?![\d.]\d|\d)/g);
  expect(scores.length).toBeGreaterThan(8);
  expect(scores.filter((score) => !evaluation.includes(` ${score} `))).toEqual([]);
});

test('the page of options is what the commands say of themselves (`vitest -u` rewrites it)', async () => {
  const cell = (text) => text.replaceAll('|', '\\|');
  const sectionsOf = (command) => {
    const help = command.createHelp();
    const rows = [
      ...help.visibleArguments(command).map((each) => [help.argumentTerm(each), help.argumentDescription(each)]),
      ...help
        .visibleOptions(command)
        .filter(({ long }) => long !== '--help')
        .map((each) => [help.optionTerm(each), help.optionDescription(each)]),
    ]
      .filter(([, meaning]) => meaning)
      .map(([term, meaning]) => `| \`${cell(term)}\` | ${cell(meaning)} |`);
    const usage = help.commandUsage(command);
    return [
      `## ${usage.replace(/ [[<].*/, '')}`,
      `${command.description().replace(/^./, (letter) => letter.toUpperCase())}.`,
      `\`\`\`sh\n${usage}\n\`\`\``,
      ...(rows.length > 0 ? [['| Argument or option | Meaning |', '|---|---|', ...rows].join('\n')] : []),
      ...command.commands.flatMap(sectionsOf),
    ];
  };
  const page = [
    '# Options',
    'This page lists every argument and option of the command line, as `--help` does. [Commands](commands.md) explains how to use them.',
    ...(await createProgram()).commands.flatMap(sectionsOf),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../docs/options.md');
});
