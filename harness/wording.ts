/** Counts and lists in messages. */

const MOST_LISTED = 20;

/** `Intl` would cost more start-up time than a small comparison takes. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${Math.abs(count) === 1 ? one : many}`;
}

export function listed(items: readonly string[], most = MOST_LISTED): string {
  const rest = items.length - most;
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${grouped(rest)} more` : '');
}

export function signalList(names: readonly string[]): string {
  return `${counted(names.length, 'signal')}: ${listed(names)}`;
}
