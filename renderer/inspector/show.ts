import { setDisplay } from '../shell/display.ts';
import { focusPane } from '../shell/panes.ts';
import { type InspectorTab, useShell } from '../shell/store.ts';

export function showInspector(inspector: InspectorTab): void {
  setDisplay({ showInspector: true });
  useShell.setState({ inspector });
  focusPane('inspector-pane');
}
