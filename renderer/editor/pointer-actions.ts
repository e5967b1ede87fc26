/** What is done without a command, for the shortcut sheet and the manual. */
export const POINTER_ACTIONS: [string, string][] = [
  ['Label the selected interval or point', 'Just type'],
  ['Put a line break in a label', 'Shift+Enter'],
  ['Place the cursor, or select', 'Click or drag in the signal'],
  ['Extend the selection', 'Shift+click'],
  ['Select an interval', 'Click in its tier'],
  ['Add a boundary at the cursor', 'Click the ring in a tier'],
  ['Move a boundary', 'Drag it in its tier'],
  ['Move it in one tier only', 'Drag with Shift or Alt'],
  ['Cancel a drag', 'Esc, before you let go'],
  ['Open the menu of the signal, an interval, a boundary, a tier or a recording', 'Right-click it'],
  ['Resize a pane, or a row', 'Drag its edge; a row’s beside its name'],
  ['Zoom at the pointer', 'Wheel or pinch'],
  ['Scroll', 'Shift+wheel, or drag in the overview'],
];
