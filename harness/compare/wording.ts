const MOST_LISTED = 20;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${Math.abs(count) === 1 ? '' : 's'}`;
}

export function listed(names: readonly string[]): string {
  const rest = names.length - MOST_LISTED;
  return names.slice(0, MOST_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function signalList(names: readonly string[]): string {
  return `${counted(names.length, 'signal')}: ${listed(names)}`;
}

/** What a comparison has to say besides its mismatches. Any finding fails it. */
export class Remarks {
  readonly findings: string[] = [];
  readonly warnings: string[] = [];
  readonly notes: string[] = [];

  /** Reports something that fails the comparison unless the user has allowed it with this flag. */
  failUnless(allowed: boolean | undefined, flag: string, text: string): void {
    if (allowed) this.warnings.push(text);
    else this.findings.push(`${text} (${flag} accepts this)`);
  }
}
