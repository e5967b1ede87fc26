import { bridge } from '../api/client.ts';
import type { PickRequest } from '../api/types.ts';
import { useProject } from './project.ts';
import { useShell } from './shell.ts';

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
