/** "12,345". A small number does not wait for the locale's tables to load. */
export function withThousands(n: number): string {
  return n < 1000 && Number.isInteger(n) ? String(n) : n.toLocaleString('en');
}

/** "1 recording", "3 recordings". */
export function count(n: number, one: string, many = `${one}s`): string {
  return `${withThousands(n)} ${n === 1 ? one : many}`;
}

/** "a, b and 3 more". */
export function listed(names: readonly string[], most = 5): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
