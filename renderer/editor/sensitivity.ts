import type { Change } from '../../core/annotation/change.ts';
import { applyCandidates } from '../../core/annotation/proposals.ts';
import { edit, preview } from './edit.ts';
import { useEditor } from './store.ts';
import { clamp } from './view.ts';

export const LEAST_THRESHOLD = 0.05;
export const MOST_THRESHOLD = 0.95;

function changesAtThreshold(): Change[] {
  const { analysis, grid } = useEditor.getState();
  const tier = grid.tiers.find(({ id }) => id === analysis?.tier);
  return analysis && tier ? applyCandidates(grid, tier, analysis.candidates, analysis.threshold, analysis.method) : [];
}

/** Shows the proposals from this strength up, without making an edit of them yet. */
export function previewThreshold(threshold: number): void {
  const { analysis } = useEditor.getState();
  if (!analysis) return;
  useEditor.setState({
    analysis: { ...analysis, threshold: clamp(Math.round(threshold * 100) / 100, LEAST_THRESHOLD, MOST_THRESHOLD) },
  });
  preview(changesAtThreshold());
}

/** Makes one edit of however far the slider has gone. */
export function commitThreshold(): void {
  const { analysis, preview: shown } = useEditor.getState();
  if (!analysis || !shown) return;
  edit('Change sensitivity', changesAtThreshold(), {
    sensitivity: { tier: analysis.tier, threshold: analysis.threshold },
  });
}

export function changeSensitivity(by: number): void {
  previewThreshold((useEditor.getState().analysis?.threshold ?? 0) - by);
  commitThreshold();
}
