import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import config from '../../electron.config.ts';

const load = createRequire(import.meta.url);
const { Packager, LinuxPackager, MacPackager, WinPackager } = load('app-builder-lib');
const packager = new Packager({ projectDir: join(import.meta.dirname, '../..'), config });
await packager.validateConfig();

it('does not claim TextGrids on Windows, where that would take them from Praat', () => {
  const claimed = [LinuxPackager, MacPackager, WinPackager].map((System) =>
    new System(packager).fileAssociations.map(({ ext }) => ext),
  );
  expect(claimed).toEqual([['juncture', 'TextGrid'], ['juncture', 'TextGrid'], ['juncture']]);
});

it("keeps the sandbox in the AppImage's menu entry", async () => {
  const linux = new LinuxPackager(packager);
  const targets = [];
  linux.createTargets(['appimage'], (_, make) => targets.push(make('unused')));
  expect(await targets[0].desktopEntry.value).toMatch(/^Exec=AppRun %U$/m);
});
