/** Whether the path has one of the endings, in any letter case. They have no dots. */
export function hasEnding(path: string, endings: readonly string[]): boolean {
  return endings.some((ending) => path.toLowerCase().endsWith(`.${ending.toLowerCase()}`));
}

/** The path with the first of the endings, unless it has one of them. */
export function withEnding(path: string, endings: readonly string[] = []): string {
  return endings.length === 0 || hasEnding(path, endings) ? path : `${path.replace(/\.+$/, '')}.${endings[0]}`;
}
