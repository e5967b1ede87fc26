// What Windows does, played by a file system that answers as libuv does there.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { hostname } from 'node:os';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { pathOfAddress } from '../../../main/files/address.ts';
import { locate } from '../../../main/files/disk.ts';
import { writeAtomic } from '../../../main/files/write.ts';
import { newProjectPath } from '../../../main/project/location.ts';
import { isReadOnly } from '../../../main/project/read-only.ts';
import { inProcess, smallCorpus } from '../../support/corpus.ts';
import { scratch } from '../../support/scratch.ts';

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

function onWindows() {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => Object.defineProperty(process, 'platform', { value: platform }));
}

/** Makes a function fail with the code that `codeFor` gives for its arguments, if it gives one. */
function failing(owner, name: string, codeFor: (...args) => string | false) {
  const real = owner[name];
  vi.spyOn(owner, name).mockImplementation((...args) => {
    const code = codeFor(...args);
    if (code) throw Object.assign(new Error(code), { code });
    return real(...args);
  });
  syncBuiltinESMExports();
}

it('replaces a file once the virus scanner lets go of it', () => {
  const at = scratch({ 'a.csv': 'old' });
  onWindows();
  const codes = ['EPERM', 'EBUSY', 'EACCES'];
  failing(fs, 'renameSync', () => codes.pop() ?? false);
  writeAtomic(at('a.csv'), 'new');
  expect([fs.readFileSync(at('a.csv'), 'utf8'), fs.readdirSync(at())]).toEqual(['new', ['a.csv']]);
});

it.each([
  ['EBUSY', /a\.csv: another program, such as Excel, has this file open/],
  ['EPERM', /a\.csv: permission was denied/],
])('tells why a file cannot be replaced, where opening it gives %s', (code, message) => {
  const at = scratch({ 'a.csv': 'old' });
  onWindows();
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  failing(fs, 'renameSync', () => 'EPERM');
  failing(fs, 'openSync', (_, flags) => flags === 'r+' && code);
  expect(() => writeAtomic(at('a.csv'), 'new')).toThrow(message);
  expect([fs.readFileSync(at('a.csv'), 'utf8'), fs.readdirSync(at())]).toEqual(['old', ['a.csv']]);
});

it('notices a share and a project that only an ACL makes read-only', () => {
  const at = scratch({ 'share/share.juncture': '', 'own/own.juncture': '', 'own/locked.juncture': '' });
  onWindows();
  failing(fs, 'openSync', (path, flags) => flags !== 'r' && /share|locked/.test(path) && 'EPERM');
  const projects = ['share/share.juncture', 'own/locked.juncture', 'own/own.juncture'];
  expect(projects.map((name) => isReadOnly(at(name)))).toEqual([true, true, false]);
  expect(newProjectPath(at('share'), at('home')).startsWith(at('home'))).toBe(true);
  expect(fs.readdirSync(at('own'))).toEqual(['locked.juncture', 'own.juncture']);
});

it('finds the audio on a drive where the system knows no real path', async () => {
  const at = smallCorpus();
  fs.symlinkSync(at('corpus/bare.wav'), at('corpus/link.wav'));
  failing(fs.realpathSync, 'native', () => 'EISDIR');
  const project = await inProcess(at('home')).open(at('corpus'));
  const id = await project.idOf('bare');
  expect((await project.state()).recordings.map(({ name }) => name)).toContain('sub/labelled');
  await expect(project.call(`/recordings/${id}/peaks`, { channel: null })).resolves.toBeDefined();
});

it('finds the path in an address, with its server', () => {
  const addresses = ['file:///C:/my%20data/a%23.wav', 'file://server/share/a.wav', 'file://///server/share/a.wav'];
  expect(addresses.map((address) => pathOfAddress(address, true))).toEqual([
    'C:\\my data\\a#.wav',
    '\\\\server\\share\\a.wav',
    '\\\\server\\share\\a.wav',
  ]);
  for (const host of ['', 'localhost', hostname()]) expect(locate(`file://${host}/my%20data`).path).toBe('/my data');
  expect(pathOfAddress('/data/100%.wav')).toBe('/data/100%.wav');
  expect(() => pathOfAddress('file://server/share/a.wav', false)).toThrow(/on the server server/);
});
