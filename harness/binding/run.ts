import type { ComparedColumn, Deviation, Facts, Sheet } from './sheet.js';
import type { Word } from './signals.js';

/** How the RTL did on one stimulus. */
export interface Run {
  /** Something was compared, and every deviation is waived. */
  readonly passed: boolean;
  /** The stimulus as driven: every input is filled in, and what the RTL does not support is replaced. */
  readonly words: readonly Word[];
  /** Earliest first. */
  readonly deviations: readonly Deviation[];
  readonly waived: readonly Deviation[];
  /** How many output values were compared. */
  readonly compared: number;
  /** Each bound output by word, with its latency removed. */
  readonly outputs: ReadonlyMap<string, ComparedColumn>;
  readonly facts: readonly (Facts | undefined)[];
}

/** Joins the sheets of a stimulus. Each begins at word `start`, and the words between them are resets. */
export function runOf(length: number, resetWord: Word, parts: readonly { start: number; sheet: Sheet }[]): Run {
  const words = Array<Word>(length).fill(resetWord);
  const facts: (Facts | undefined)[] = [];
  const outputs = new Map<string, ComparedColumn>();
  const all: Deviation[] = [];
  for (const { start, sheet } of parts) {
    for (let word = sheet.first; word < sheet.end; word++) {
      words[start + word - sheet.first] = sheet.words[word];
      facts[start + word - sheet.first] = sheet.facts[word];
    }
    for (const [name, column] of sheet.columns) {
      const blank = (): Uint32Array => new Uint32Array(length);
      const whole = outputs.get(name) ?? { values: blank(), unknown: blank(), expected: blank(), care: blank() };
      for (const key of ['values', 'unknown', 'expected', 'care'] as const) {
        whole[key].set(column[key].subarray(sheet.first, sheet.end), start);
      }
      outputs.set(name, whole);
    }
    const moved = <T extends { word: number }>(item: T): T => ({ ...item, word: item.word + start });
    for (const deviation of sheet.deviations) {
      all.push(start === 0 ? deviation : { ...moved(deviation), causes: deviation.causes.map(moved) });
    }
  }
  all.sort((a, b) => a.word - b.word);
  // An output that is judged lane by lane is shown with every lane as it should be.
  const whole = (deviation: Deviation): Deviation => {
    const [{ expected, care }, { word, actual }] = [outputs.get(deviation.output)!, deviation];
    return { ...deviation, expected: ((expected[word] & care[word]) | (actual & ~care[word])) >>> 0 };
  };
  const deviations = all.filter(({ waiver }) => waiver === undefined).map(whole);
  const waived = all.filter(({ waiver }) => waiver !== undefined);
  let compared = 0;
  for (const { care } of outputs.values()) for (const bits of care) if (bits !== 0) compared++;
  return { passed: compared > 0 && deviations.length === 0, words, deviations, waived, compared, outputs, facts };
}
