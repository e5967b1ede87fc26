import { useRef } from 'react';
import { type EditorState, useEditor } from './store.ts';

/** As `useEditor`, but it holds still during a drag, whose frames have no time for what lies beside the signal. */
export function useAtRest<Value>(selector: (state: EditorState) => Value): Value {
  const last = useRef<{ value: Value }>(undefined);
  return useEditor((state) => {
    if (!state.isDragging || !last.current) last.current = { value: selector(state) };
    return last.current.value;
  });
}
