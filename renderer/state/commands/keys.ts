const isMac = (): boolean => /Mac/.test(globalThis.navigator?.userAgent ?? '');

const NAMES: Record<string, string> = {
  ' ': 'Space',
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  Escape: 'Esc',
};
const BY_POSITION: Record<string, string> = {
  Comma: ',',
  Period: '.',
  Slash: '/',
  BracketLeft: '[',
  BracketRight: ']',
  Minus: '-',
  Equal: '=',
  Space: 'Space',
};

/**
 * The key as the table writes it. A letter counts as the layout has it; where the layout gives no Latin letter,
 * as in Russian or under a Mac's Option key, its position counts instead.
 */
export function keyOf(
  event: Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>,
): string {
  const { key, code } = event;
  const byPosition = /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? BY_POSITION[code];
  const isCharacter = [...key].length === 1 || key === 'Dead';
  const name = NAMES[key] ?? (/^[a-z]$/i.test(key) ? key.toUpperCase() : isCharacter ? (byPosition ?? key) : key);
  // A Mac's Option key types letters such as ç, so there a command on a character takes Control too.
  if (isMac() && event.altKey && isCharacter && !event.metaKey) {
    return event.ctrlKey ? `Alt+${event.shiftKey ? 'Shift+' : ''}${name}` : key;
  }
  const modifiers = [(event.ctrlKey || event.metaKey) && 'Ctrl', event.altKey && 'Alt', event.shiftKey && 'Shift'];
  return [...modifiers.filter(Boolean), name].join('+');
}

/** Keys that edit text, and so belong to a label while it is being typed. */
export function editsText(key: string): boolean {
  const isCaretKey = /^(Ctrl\+)?(Shift\+)?(Left|Right|Home|End|Backspace|Delete)$/.test(key);
  return isCaretKey || /^(Ctrl\+[ACVX]|(Shift\+)?Space|Shift\+Enter)$/.test(key);
}

const SIGNS: Record<string, string> = { Left: '←', Right: '→', Up: '↑', Down: '↓' };

export function keyTitle(key: string): string {
  const signs: Record<string, string> = {
    ...SIGNS,
    ...(isMac() ? { Ctrl: '⌘', Alt: /\+.$/.test(key) ? '⌃⌥' : '⌥', Shift: '⇧' } : {}),
  };
  return key
    .split('+')
    .map((part) => signs[part] ?? part)
    .join(isMac() ? '' : '+');
}

/** For Electron's menu, which on macOS would take a plain key from the page, and so shows only those with a modifier. */
export function acceleratorOf(key: string | undefined): string | undefined {
  // The system's own items have the keys of the clipboard.
  if (/^Ctrl\+[CXV]$/.test(key ?? '')) return undefined;
  return key && (!isMac() || /^(Ctrl\+(Shift\+)?.|F\d+)$/.test(key))
    ? key.replace('Ctrl', 'CommandOrControl')
    : undefined;
}
