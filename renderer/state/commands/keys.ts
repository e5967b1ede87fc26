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
};
/** By `keyCode`, which follows the layout but not Shift or Option. Firefox has 61, 171 and 173 of its own. */
const UNSHIFTED: Record<number, string> = { 188: ',', 190: '.', 189: '-', 173: '-', 187: '=', 61: '=', 171: '=' };
/** The other signs have such a code only where they lie as on a US keyboard. */
const UNSHIFTED_US: Record<number, string> = { 191: '/', 219: '[', 221: ']' };
const SHIFTED: Record<string, string> = { '<': ',', '>': '.', _: '-', '+': '=' };

type Pressed = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'> &
  Partial<Pick<KeyboardEvent, 'keyCode' | 'getModifierState'>>;

/** On a Mac, Firefox reports Option as AltGraph too. */
const hasAltGraph = (event: Pressed): boolean => !isMac() && event.getModifierState?.('AltGraph') === true;

function unshiftedLetter({ keyCode, code }: Pressed): string | undefined {
  const isKnown = keyCode !== undefined && keyCode > 0 && keyCode !== 229;
  return /^(?:Key)?([A-Z])$/.exec(isKnown ? String.fromCharCode(keyCode) : code)?.[1];
}

/** The name of a key that types a character, and whether Shift still counts: not if it was needed to type that. */
function characterOf(event: Pressed): [name: string, shift: boolean] {
  const { key, code, keyCode = 0, altKey, shiftKey } = event;
  if (/^[a-z]$/i.test(key)) return [key.toUpperCase(), shiftKey];
  // Where = needs Shift, as in German, + has a key of its own.
  const sign = Object.values(BY_POSITION).includes(key) ? key : key === '+' && !shiftKey ? '=' : undefined;
  // The top row gives its digits with Ctrl and with Alt+Shift, whatever else a layout has there.
  const digit = /^Digit(\d)$/.exec(code)?.[1];
  if (digit && !hasAltGraph(event) && (!sign || altKey === shiftKey))
    return [digit, shiftKey && (altKey || key !== digit)];
  const isDisguised = (isMac() && altKey) || /^[^\p{ASCII}\p{Script=Latin}]$/u.test(key);
  const letter = isDisguised || !/^[ -~]$/.test(key) ? unshiftedLetter(event) : undefined;
  if (letter) return [letter, shiftKey];
  if (sign) return [sign, shiftKey && BY_POSITION[code] === sign];
  const unshifted = keyCode > 0 ? UNSHIFTED[keyCode] : BY_POSITION[code];
  if (isDisguised) return [unshifted ?? UNSHIFTED_US[keyCode] ?? key, shiftKey];
  return [(shiftKey && (SHIFTED[key] ?? unshifted)) || key, shiftKey];
}

/**
 * The key as the table writes it. Letters and signs count as the layout has them; where it gives none, as in Russian or
 * under a Mac's Option key, the key counts as what it would be without that.
 */
export function keyOf(event: Pressed): string {
  const { key, ctrlKey, metaKey, altKey } = event;
  const isCharacter = [...key].length === 1 || key === 'Dead';
  // Windows may report AltGr as Ctrl with Alt.
  if (hasAltGraph(event) && ctrlKey === altKey) return `AltGraph+${key}`;
  const named = NAMES[key] ?? (event.code === 'Space' ? 'Space' : isCharacter ? undefined : key);
  const [name, shift] = named ? [named, event.shiftKey] : characterOf(event);
  // A Mac's Option key types letters such as ç, so there a command on a character takes Control too.
  if (isMac() && altKey && isCharacter && !metaKey) return ctrlKey ? `Alt+${shift ? 'Shift+' : ''}${name}` : key;
  // With both Control and ⌘ a key is the system's, as ⌃⌘F is.
  const modifiers = [(ctrlKey || metaKey) && 'Ctrl', ctrlKey && metaKey && 'Meta', altKey && 'Alt', shift && 'Shift'];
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

/** For Electron's menu. On macOS it acts on the keys that it shows, and can pass over only those with ⌘. */
export function acceleratorOf(key: string | undefined): string | undefined {
  // The system's own items have the keys of the clipboard.
  if (/^Ctrl\+[CXV]$/.test(key ?? '')) return undefined;
  return key && (!isMac() || /^Ctrl\+(Shift\+)?.$/.test(key)) ? key.replace('Ctrl', 'CommandOrControl') : undefined;
}
