/** The path with the first of the endings, unless it has one of them. They have no dots. */
export function withEnding(path: string, endings: readonly string[] = []): string {
  const hasOne =
    endings.length === 0 || endings.some((ending) => path.toLowerCase().endsWith(`.${ending.toLowerCase()}`));
  return hasOne ? path : `${path.replace(/\.+$/, '')}.${endings[0]}`;
}
