import { useMemo } from 'react';
import { useProject } from '../state/project.ts';
import { type NextStep, nextStep } from './next-step.ts';
import { useEditor } from './store.ts';

export function useNextStep(): NextStep | undefined {
  const grid = useEditor((state) => state.grid);
  const transcript = useEditor((state) => state.recording?.transcript);
  const { wordTier, phoneTier } = useProject((state) => state.settings);
  return useMemo(
    () => (transcript === undefined ? undefined : nextStep(grid, transcript, { wordTier, phoneTier })),
    [grid, transcript, wordTier, phoneTier],
  );
}
