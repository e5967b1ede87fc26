import { setDisplay } from './display.ts';
import { focusEditor, type InspectorTab, type LeftTab, useShell } from './shell.ts';

/** Gives the keys to a pane's first field, once it is drawn. */
export function focusPane(id: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>(`#${id} [data-first]`)?.focus());
}

export function showLeft(left: LeftTab): void {
  useShell.setState({ left });
  focusPane('left-pane');
}

export function showInspector(inspector: InspectorTab): void {
  setDisplay({ showInspector: true });
  useShell.setState({ inspector });
  focusPane('inspector-pane');
}

/** Tab plays in the editor, as in Praat, so this is the keyboard's way out of it and back. */
export function focusNextPane(): void {
  const panes = [...document.querySelectorAll<HTMLElement>('[data-pane]')];
  const next = panes[(panes.findIndex((pane) => pane.contains(document.activeElement)) + 1) % panes.length];
  if (next?.id === 'centre-pane' && useShell.getState().centre === 'editor') focusEditor();
  else next?.querySelector<HTMLElement>('[role=tab][aria-selected=true], button:enabled')?.focus();
}
