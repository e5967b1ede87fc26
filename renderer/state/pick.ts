import { bridge } from '../api/client.ts';
import type { PickRequest } from '../api/types.ts';
import { useProject } from './project.ts';
import { useShell } from './shell.ts';

export const AUDIO_EXTENSIONS: string[] = 'wav flac aif aiff aifc au sph nist mp3 ogg oga opus'.split(' ');

/** Lets the user point at a path: natively under Electron, else in Juncture's own browser of the disk. */
export function pick(asked: PickRequest): Promise<string | null> {
  const request = { start: useProject.getState().folder || undefined, ...asked };
  return (
    bridge()?.pick(request) ??
    new Promise<string | null>((answer) => useShell.setState({ picking: { request, answer } })).finally(() =>
      useShell.setState({ picking: null }),
    )
  );
}
