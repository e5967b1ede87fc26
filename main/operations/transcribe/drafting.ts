// From a recording's utterances to their drafts, words and phones, for the command line and the window alike.
import type { Draft } from '../../../core/annotation/apply-drafts.ts';
import { familyOf } from '../../../core/phones/language-marks.ts';
import type { Pool, RunOptions } from '../../workers/pool.ts';
import { type Tasks, tasksBeside } from '../../workers/task.ts';
import type { AlignInput } from '../align/request.ts';
import { type Recognising, recogniseSpeaker } from '../recognise/job.ts';
import type { DraftedWindow, PlannedSpeaker } from './plans.ts';

export const transcribeTasks: Tasks<typeof import('./tasks.ts')> = tasksBeside(import.meta.url);

export interface SpeakerToDraft extends PlannedSpeaker {
  /** How the speaker is heard and pronounced. */
  input: Omit<AlignInput, 'utterances'>;
  /** Whether their language is to be found. That of `input` then only chooses among its varieties. */
  findsLanguage: boolean;
}

async function* draftSpeaker(
  recognising: Recognising,
  pool: Pool,
  { tier, planned, utterances, input, findsLanguage }: SpeakerToDraft,
  run: RunOptions,
): AsyncGenerator<DraftedWindow> {
  const { audioPath, channel, hasOthers } = input;
  const named = input.tierLanguage ?? input.language;
  const keepsGuide = input.accurate?.encoder?.sha256 === recognising.model.sha256;
  const speaker = {
    audio: { audioPath, channel, hasOthers },
    utterances,
    keepsGuide,
    language: findsLanguage ? undefined : named,
  };
  for await (const { recognised, language: found = named } of recogniseSpeaker(recognising, speaker, run)) {
    const language = [input.language, named].find((each) => familyOf(each) === familyOf(found)) ?? found;
    const accurate = keepsGuide ? { drafted: recognised.map(({ start, end }) => ({ start, end })) } : input.accurate;
    const request = { ...input, accurate, language, tierLanguage: undefined, recognised };
    const aligned = await pool.run(transcribeTasks.alignDrafts, request, { signal: run.signal });
    const isAmong = (time: number): boolean => recognised.some(({ start }) => start === time);
    yield { ...aligned, tier, language, planned: planned.filter(({ time }) => isAmong(time)) };
  }
}

const lastEnd = (drafts: readonly Draft[]): number => Math.max(0, ...drafts.map(({ end }) => end));

/** Yields each window's drafts as they are done. The speakers take turns, so that a recording fills from its start. */
export async function* draftSpeakers(
  recognising: Recognising,
  pool: Pool,
  speakers: readonly SpeakerToDraft[],
  { signal, onProgress }: RunOptions = {},
): AsyncGenerator<DraftedWindow> {
  const fractions = speakers.map(() => 0);
  const all = speakers.reduce((sum, { utterances }) => sum + utterances.length, 0);
  const going = speakers.map((speaker, index) => {
    const report = (fraction: number): void => {
      fractions[index] = (fraction * speaker.utterances.length) / all;
      onProgress?.(fractions.reduce((sum, each) => sum + each));
    };
    const windows = draftSpeaker(recognising, pool, speaker, { signal, onProgress: report });
    return { windows, reached: speaker.utterances[0]?.start ?? 0 };
  });
  while (going.length > 0) {
    const [next] = going.sort((a, b) => a.reached - b.reached);
    const { done, value } = await next.windows.next();
    if (done) going.shift();
    else {
      next.reached = Math.max(next.reached, lastEnd(value.drafts));
      yield value;
    }
  }
}
