import { create } from 'zustand';
import { useDisplay } from './display.ts';

const COLOURS = [
  'paper',
  'panel',
  'ink',
  'faint',
  'line',
  'accent',
  'selection',
  'doubt',
  'pitch',
  'formant',
  'intensity',
] as const;

/** The style sheet's colours, for the canvases. */
export type Palette = Record<(typeof COLOURS)[number], string> & { isDark: boolean };

export const usePalette = create<Palette>(() => ({}) as Palette);

/** Keeps the page's theme and the palette in step with the user's choice and the system's. */
export function followTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const { theme } = useDisplay.getState();
    const isDark = theme === 'system' ? system.matches : theme === 'dark';
    if (isDark === usePalette.getState().isDark) return;
    document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
    const style = getComputedStyle(document.documentElement);
    usePalette.setState({
      ...Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)])),
      isDark,
    });
  };
  system.addEventListener('change', apply);
  useDisplay.subscribe(apply);
  apply();
}
