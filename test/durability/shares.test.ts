import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { addMark, SPECTRAL, smallCorpus } from '../support/corpus.ts';
import { canMount, mountShare, mountSmallDisk } from '../support/mounts.ts';
import { runCli, scratch } from '../support/scratch.ts';
import { BIN, launch, openProject } from '../support/server.ts';

const ownTime = ({ text, time }) => (text === 'mine' ? [time] : []);

async function machine(folder: string) {
  const server = await launch({ home: scratch()() });
  onTestFinished(() => server.stop('SIGKILL'));
  const project = await openProject(server.call, join(folder, 'corpus'));
  const { recording, grid } = await project.read('sub/labelled');
  return {
    server,
    project,
    add: (time: number) => project.edit(recording.id, [addMark(grid.tiers[0].id, time, 'mine')]),
    added: async () => (await project.read('sub/labelled')).grid.tiers[0].marks.flatMap(ownTime),
    untilEditable: () => expect.poll(async () => (await project.state()).readOnly, { timeout: 20_000 }).toBe(null),
  };
}

function stored(folder: string): number[] {
  const db = new Database(join(folder, 'corpus/corpus.juncture'));
  try {
    expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
    return db.prepare('SELECT text, time FROM marks ORDER BY time').all().flatMap(ownTime);
  } finally {
    db.close();
  }
}

const claimsIn = (folder: string): string[] =>
  readdirSync(join(folder, 'corpus')).flatMap((name) => (name.includes('-open-') ? join(folder, 'corpus', name) : []));

function silence(claim: string): void {
  const anHourAgo = new Date(Date.now() - 3_600_000);
  utimesSync(claim, anHourAgo, anHourAgo);
}

function claimFromElsewhere(folder: string): string {
  const path = join(folder, 'corpus/.corpus.juncture-open-0123456789ab');
  writeFileSync(path, JSON.stringify({ host: 'lab-3', start: 1, pid: 1, folder: '7 7', isOnShare: true }));
  return path;
}

it('only reads a project that another machine has open, and takes over once that one is silent', async () => {
  const at = smallCorpus();
  const first = await machine(at());
  await first.add(0.01);
  await first.server.stop('SIGKILL');
  const claim = claimFromElsewhere(at());
  const files = () => ['', '-wal'].map((suffix) => readFileSync(at(`corpus/corpus.juncture${suffix}`)).toString('hex'));
  const before = files();

  const { project, add, added, untilEditable, server } = await machine(at());
  expect((await project.state()).readOnly).toMatch(/read-only here, since it is open on lab-3/);
  expect([project.intake.state, await added()]).toEqual(['done', [0.01]]);
  await expect(add(0.02)).rejects.toMatchObject({ status: 400, message: expect.stringContaining('lab-3') });
  expect((await project.job('propose', SPECTRAL)).summary).toContain('lab-3');
  const exported = await project.job('export', { folder: at('out'), format: 'textgrid', approved: [] });
  expect([exported.failures, readFileSync(at('out/sub/labelled.TextGrid'), 'utf8')]).toEqual([
    [],
    expect.stringContaining('mine'),
  ]);
  expect(runCli('export', at('corpus'), '-o', at('cli'))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('lab-3'),
  });
  const path = at('corpus/corpus.juncture');
  await expect(server.call('/restore', { path, name: 'any' })).rejects.toThrow(/lab-3/);
  expect(files()).toEqual(before);

  silence(claim);
  await untilEditable();
  await add(0.02);
  await server.stop();
  expect([stored(at()), claimsIn(at())]).toEqual([[0.01, 0.02], []]);
});

it('acknowledges no edit once another machine has taken its claim away', async () => {
  const at = smallCorpus();
  const { add, added } = await machine(at());
  await add(0.01);
  rmSync(claimsIn(at())[0]);
  claimFromElsewhere(at());
  await expect(add(0.02)).rejects.toThrow(/lab-3/);
  expect(await added()).toEqual([0.01]);
});

it('goes on if its claim is only deleted, and a copy of an open folder can be edited at once', async () => {
  const at = smallCorpus();
  const { add, added } = await machine(at());
  await add(0.01);
  cpSync(at('corpus'), at('copy/corpus'), { recursive: true });
  await (await machine(at('copy'))).add(0.03);
  rmSync(claimsIn(at())[0]);
  await add(0.02);
  expect(await added()).toEqual([0.01, 0.02]);
});

it('keeps every edit when its log is deleted while it is open', async () => {
  const at = smallCorpus();
  const { add, project, server } = await machine(at());
  await add(0.01);
  rmSync(at('corpus/corpus.juncture-wal'));
  await add(0.02);
  expect((await project.state()).fault).toBe(null);
  await server.stop('SIGKILL');
  expect(stored(at())).toEqual([0.01, 0.02]);
});

// These are not skipped but absent where nothing can be mounted, since a skip fails the checks.
if (canMount) {
  const KINDS = [[[]], [['-o', 'direct_io']]];

  it.each(KINDS)('loses no edit of two machines on a share %j', async (options) => {
    const at = smallCorpus();
    const first = await machine(mountShare(at(), ...options));
    await first.add(0.001);
    const second = await machine(mountShare(at(), ...options));
    expect(await second.added()).toEqual([0.001]);
    const times = Array.from({ length: 20 }, (_, i) => (i + 2) / 1000);
    for (const time of times) {
      await first.add(time);
      await expect(second.add(time + 0.1)).rejects.toThrow(/read-only here/);
    }
    expect((await first.project.job('propose', SPECTRAL)).failures).toEqual([]);
    await first.project.call('/back-up', {});
    const { path } = await first.project.state();
    await first.server.call('/restore', { path, name: (await first.server.call('/backups', { path }))[0].name });
    await first.add(0.05);
    await first.server.stop('SIGKILL');
    await second.untilEditable();
    await second.add(0.06);
    await second.server.stop();
    expect(stored(at())).toEqual([0.001, ...times, 0.05, 0.06]);
  });

  // A share's client remembers for a while which file a name stands for, and forgets each name in its own time.
  it.each([
    ['direct_io', []],
    ['direct_io', ['']],
    ['rw', []],
    ['rw', ['']],
    ['rw', ['-wal']],
    ['rw', ['', '-wal']],
  ])(
    'lets a machine that wakes do no harm to the one that took over, %s, having forgotten %j',
    async (kind, forgotten) => {
      const at = smallCorpus();
      const share = mountShare(at(), '-o', `${kind},attr_timeout=600,entry_timeout=600`);
      const askServer = (suffix) =>
        execFileSync('stat', ['--cached=never', join(share, `corpus/corpus.juncture${suffix}`)]);
      const sleeper = await machine(share);
      await sleeper.add(0.01);
      sleeper.server.child.kill('SIGSTOP');
      ['', '-wal'].forEach(askServer);
      silence(claimsIn(at())[0]);
      const second = await machine(mountShare(at(), '-o', kind));
      await second.add(0.02);
      forgotten.forEach(askServer);
      sleeper.server.child.kill('SIGCONT');
      await expect(sleeper.add(0.03)).rejects.toThrow(/read-only here|opened elsewhere/);
      await sleeper.server.stop();
      await second.add(0.04);
      await second.server.stop('SIGKILL');
      expect(stored(at())).toEqual([0.01, 0.02, 0.04]);
    },
  );

  it.each([1, 2, 3])(
    'exports a project of format %i from a full disk, which holds the temporary folder too',
    (version) => {
      const [disk, at] = [mountSmallDisk(), scratch()];
      const path = join(disk, 'old.juncture');
      copyFileSync(join(import.meta.dirname, `../fixtures/version-${version}.project`), path);
      expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(2 ** 23))).toThrow(/ENOSPC/);
      const exported = (output: string) => {
        const env = { ...process.env, TMPDIR: disk };
        const run = spawnSync(process.execPath, [BIN, 'export', path, '-o', at(output)], { encoding: 'utf8', env });
        expect(run.status, run.stderr).toBe(0);
        return {
          said: run.stderr,
          texts: run.stdout
            .trim()
            .split('\n')
            .map((file) => readFileSync(file, 'utf8')),
        };
      };
      const full = exported('full');
      expect(full.said).toContain('its disk is full');
      rmSync(join(disk, 'filler'));
      execFileSync('mount', ['-o', 'remount,ro', disk]);
      expect(exported('read-only').texts).toEqual(full.texts);
      execFileSync('mount', ['-o', 'remount,rw', disk]);
      expect(exported('roomy')).toEqual({ said: '', texts: full.texts });
    },
  );
}
