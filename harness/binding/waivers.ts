import { didYouMean } from '../../vcd/index.js';
import { UserError } from '../user-error.js';
import type { WaiverEntry } from './binding-file.js';
import { UNSETTLED, type Cause } from './sheet.js';

export interface Waiver {
  readonly name: string;
  readonly reason: string;
  covers(cause: Cause): boolean;
}

/** `*` stands for anything, and in a symbol's name `x` or `y` for any number. */
function matcher(pattern: string): (fact: string) => boolean {
  const symbol = /^([DK])(\d+|x)\.(\d|[xy])$/i.exec(pattern.trim());
  const glob = symbol ? pattern.replaceAll(/[xy]/gi, '*') : pattern;
  const parts = glob.trim().toLowerCase().split('*');
  return (fact) => {
    const text = fact.toLowerCase();
    if (fact === UNSETTLED) return true;
    if (parts.length === 1) return text === parts[0];
    if (!text.startsWith(parts[0])) return false;
    let at = parts[0].length;
    for (const part of parts.slice(1, -1)) {
      const found = text.indexOf(part, at);
      if (found < 0) return false;
      at = found + part.length;
    }
    return text.slice(at).endsWith(parts.at(-1)!);
  };
}

function refuseUnknown(kind: string, names: readonly string[], known: readonly string[]): void {
  const stranger = names.find((name) => !known.includes(name));
  if (stranger === undefined) return;
  const hint = didYouMean(stranger, known) || ` There are ${known.join(', ')}.`;
  throw new UserError(`this block has no ${kind} "${stranger}".${hint}`);
}

export function waiverOf(entry: WaiverEntry, facts: readonly string[], outputs: readonly string[]): Waiver {
  refuseUnknown('fact', Object.keys(entry.when), facts);
  refuseUnknown('output', entry.outputs ?? [], outputs);
  const tests = Object.entries(entry.when).map(([fact, patterns]) => ({ fact, any: [patterns].flat().map(matcher) }));
  if (Object.values(entry.when).every((patterns) => [patterns].flat().some((pattern) => /^[\s*]+$/.test(pattern)))) {
    throw new UserError('it covers every case. To leave an output unchecked, take it out of outputs.');
  }
  return {
    name: entry.name,
    reason: entry.reason,
    covers: ({ output, facts }) =>
      (entry.outputs?.includes(output) ?? true) &&
      tests.every(({ fact, any }) => fact in facts && any.some((matches) => matches(facts[fact]))),
  };
}
