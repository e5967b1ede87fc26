// One gesture does one thing. The second click of a double click must not press the button again, nor whatever has
// taken its place: another dialog's button, or the signal under a dialog that has closed.

/** What acts on a click. `data-repeats` marks those that are meant to be clicked again and again, such as Zoom in. */
const ACTING = ':is(button, [role^=menuitem], [data-acts]):not([data-repeats])';

/** A pointer's press does not tell which click it is, so there a double click is known by time and place. */
const DOUBLE_CLICK = { ms: 500, pixels: 4 };

/** The first click of the present gesture, if it did something. */
let acted: { target: Element; click: MouseEvent } | undefined;

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function onMouse(event: MouseEvent): void {
  if (event.detail > 1 && acted) swallow(event);
  if (event.detail !== 1) return;
  const target = event.type === 'click' ? (event.target as Element).closest(ACTING) : null;
  acted = target ? { target, click: event } : undefined;
}

function onPointerDown(event: PointerEvent): void {
  if (!acted || event.button !== 0 || acted.target.contains(event.target as Node)) return;
  const { timeStamp, clientX, clientY } = acted.click;
  const isNear = Math.hypot(event.clientX - clientX, event.clientY - clientY) <= DOUBLE_CLICK.pixels;
  if (isNear && event.timeStamp - timeStamp <= DOUBLE_CLICK.ms) event.stopImmediatePropagation();
}

/** A held Enter would press a button, or answer one dialog after another. */
function onKeyDown(event: KeyboardEvent): void {
  if (event.repeat && event.key === 'Enter' && !(event.target instanceof HTMLTextAreaElement)) swallow(event);
}

export function guardGestures(): void {
  for (const name of ['mousedown', 'click', 'dblclick'] as const) addEventListener(name, onMouse, true);
  addEventListener('pointerdown', onPointerDown, true);
  addEventListener('keydown', onKeyDown, true);
}
