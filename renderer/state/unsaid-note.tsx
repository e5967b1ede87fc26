import type { ReactElement } from 'react';
import { leftOutAsUnsaid } from '../../core/annotation/unsaid.ts';
import type { TierChoice } from '../../core/corpus/label-index.ts';
import { json, projectRoutes } from '../api/client.ts';
import { inProject, useProject } from './project.ts';
import { useWhoIsWho } from './speakers.ts';
import { useAnswer } from './use-answer.ts';

/** Says how many intervals of a tier have no part in its durations. */
export function UnsaidNote({ tier, speaker }: TierChoice): ReactElement | null {
  const revision = useProject((state) => state.revision);
  const { value } = useAnswer([tier, speaker, revision, useWhoIsWho()], () =>
    json(projectRoutes.corpus.unsaid.$post({ ...inProject(), json: { tier, speaker } })),
  );
  return value ? <p className="muted small">{leftOutAsUnsaid(value)}</p> : null;
}
