import { useEffect, useState } from 'react';
import type { Span } from '../../core/annotation/tier.ts';
import { sourceKey } from './sound/source.ts';
import { useEditor } from './store.ts';

const SETTLE_MS = 200;

interface Selected {
  span: Span;
  /** Names the sound that it is a selection of. Empty if there is none, and at first, so that the view is served sooner. */
  source: string;
}

const present = (): Selected => ({ span: useEditor.getState().selection, source: sourceKey() });

/** The selection, once it has held still for a moment: what is worth analysing. */
export function useSettledSelection(): Selected {
  const [selected, setSelected] = useState<Selected>(() => ({ ...present(), source: '' }));
  useEffect(() => {
    let timer = setTimeout(() => setSelected(present()), SETTLE_MS);
    const stop = useEditor.subscribe((now, before) => {
      if ((['selection', 'tier', 'recording', 'grid'] as const).every((key) => now[key] === before[key])) return;
      clearTimeout(timer);
      timer = setTimeout(() => setSelected(present()), SETTLE_MS);
    });
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, []);
  return selected;
}
