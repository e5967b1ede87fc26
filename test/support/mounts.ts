import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

const newFolder = (): string => mkdtempSync(join(tmpdir(), 'juncture-mount-'));

function unmount(place: string): void {
  spawnSync('umount', ['--lazy', place]);
  rmdirSync(place);
}

function works(command: string, ...args: string[]): boolean {
  const place = newFolder();
  const { status } = spawnSync(command, [...args, place]);
  unmount(place);
  return status === 0;
}

/** Mounting needs root, FUSE and bindfs. The rules are also tested without it. */
export const canMount = works('mount', '-t', 'tmpfs', 'tmpfs') && works('bindfs', import.meta.dirname);

function mounted(command: string, ...args: string[]): string {
  const place = newFolder();
  execFileSync(command, [...args, place]);
  onTestFinished(() => unmount(place));
  return place;
}

/** A folder as one machine sees it on a share: with a cache and locks of its own. */
export const mountShare = (folder: string, ...options: string[]): string => mounted('bindfs', ...options, folder);

export const mountSmallDisk = (): string => mounted('mount', '-t', 'tmpfs', '-o', 'size=4m', 'tmpfs');
