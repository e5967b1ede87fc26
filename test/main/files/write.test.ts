import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeAtomic } from '../../../main/files/write.ts';
import { scratch } from '../../support/scratch.ts';

it('replaces a file through its link, keeps it private, and leaves nothing else behind', () => {
  const at = scratch({ real: 'old' });
  chmodSync(at('real'), 0o600);
  symlinkSync(at('real'), at('link'));
  writeAtomic(at('link'), 'new');
  expect([
    readFileSync(at('real'), 'utf8'),
    statSync(at('real')).mode & 0o777,
    lstatSync(at('link')).isSymbolicLink(),
  ]).toEqual(['new', 0o600, true]);
  expect(readdirSync(at()).sort()).toEqual(['link', 'real']);
});

it('names the file and the cause when it cannot write', () => {
  const at = scratch({ 'folder/file': '' });
  expect(() => writeAtomic(at('folder'), '')).toThrow(/folder: this is a folder/);
  expect(() => writeAtomic(at('folder/file/inner'), '')).toThrow(/inner: a part of this path is a file/);
});
