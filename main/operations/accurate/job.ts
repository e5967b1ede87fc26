import type { Span } from '../../../core/annotation/tier.ts';
import { InputError } from '../../../core/errors.ts';
import { ACCURATE_ENCODER } from '../../../core/options.ts';
import type { StoredModel } from '../../models/store.ts';
import type { Settings } from '../../project/settings.ts';
import type { Job } from '../../workers/job.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';

export const accurateTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

export interface Accuracy {
  /** Asks for the second network. With no `encoder`, that hears only sound whose guide has been made already. */
  accurate?: {
    encoder?: StoredModel;
    /** The utterances that the encoder has just drafted. What it heard of them then is their guide. */
    drafted?: readonly Span[];
  };
}

/** The checkpoint that the second network learned from. Nothing is downloaded. */
export async function storedEncoder(): Promise<StoredModel> {
  const { storedModel } = await import('../../models/store.ts');
  const { loadAccuratePart } = await import('../../files/model.ts');
  const encoder = await storedModel(ACCURATE_ENCODER);
  if (encoder.sha256 === loadAccuratePart().encoder.sha256) return encoder;
  throw new InputError(
    `Accurate boundaries need OpenAI's own ${ACCURATE_ENCODER}, and the model of that name has other weights. Remove it, and get it again.`,
  );
}

/** For work that a person is waiting for, which never waits for the large model. */
export function quickAccuracy({ accurate }: Pick<Settings, 'accurate'>): Accuracy {
  return accurate ? { accurate: {} } : {};
}

/** For a job. It goes on without the large model if it must, and says so. */
export async function accuracyOf(settings: Pick<Settings, 'accurate'>, job: Job): Promise<Accuracy> {
  if (!settings.accurate) return {};
  try {
    return { accurate: { encoder: await storedEncoder() } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const warning = `Accurate boundaries need ${ACCURATE_ENCODER}, which is missing or damaged. Sound that it has not heard on this computer gets the usual boundaries. Get it under Corpus, Models for drafting.`;
    if (!job.state.warnings.includes(warning)) job.warn([warning]);
    return quickAccuracy(settings);
  }
}
