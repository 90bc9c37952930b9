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
