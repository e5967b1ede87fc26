import type { ReactElement } from 'react';
import { leftOutAsUnsaid } from '../../core/annotation/unsaid.ts';
import { json, projectRoutes } from '../api/client.ts';
import { inProject, useProject } from './project.ts';
import { useAnswer } from './use-answer.ts';

/** Says how many intervals of a tier have no part in its durations. */
export function UnsaidNote({ tier }: { tier: string }): ReactElement | null {
  const revision = useProject((state) => state.revision);
  const { value } = useAnswer([tier, revision], () =>
    json(projectRoutes.corpus.unsaid.$post({ ...inProject(), json: { tier } })),
  );
  return value ? <p className="muted small">{leftOutAsUnsaid(value)}</p> : null;
}
