import { wordCount, type Selection, type Values } from '../../vcd/index.js';
import { UserError } from '../user-error.js';
import type { SignalNames } from './signal-names.js';

/** One test of a `when` condition: whether a signal of the reference equals a value. */
export interface Term {
  readonly path: string;
  readonly signal: Selection;
  readonly isNegated: boolean;
  /** The value as 32-bit words, lowest first, or as the text of a real or a string. */
  readonly words: readonly number[];
  readonly text: string;
}

const PREFIXES: Readonly<Record<string, string>> = { h: '0x', b: '0b', o: '0o', d: '' };

/** Reads `12`, `0xc`, `0b1100` or Verilog's `4'hc`. */
export function parseNumber(text: string): bigint | undefined {
  const plain = text
    .trim()
    .toLowerCase()
    .replaceAll('_', '')
    .replace(/^\d*'([hbod])/, (_, base: string) => PREFIXES[base]);
  return /^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/.test(plain) ? BigInt(plain) : undefined;
}

export function toWords(value: bigint, width: number): number[] {
  return Array.from({ length: wordCount(width) }, (_, word) => Number(BigInt.asIntN(32, value >> BigInt(32 * word))));
}

/** Parses terms such as `valid`, `!reset`, `mode==2` and `state!=idle`, joined by `&&`. */
export function parseCondition(condition: string, names: SignalNames): Term[] {
  const fail = (cause: string): never => {
    throw new UserError(`Cannot use the condition "${condition}": ${cause}.`);
  };
  return condition.split('&&').map((term) => {
    const [left, operator, right, ...extra] = term.split(/(==|!=)/).map((part) => part.trim());
    const name = operator ? left : left.replace(/^!\s*/, '');
    if (name === '' || right === '' || extra.length > 0 || /\|\||^[!(]/.test(operator ? term.trim() : name)) {
      fail('write SIGNAL, !SIGNAL, SIGNAL==VALUE or SIGNAL!=VALUE, joined by &&');
    }
    const { path, selection: signal } = names.require(name, 'when');
    const text = operator ? right.replace(/^"(.*)"$/, '$1') : '0';
    const value = signal.type === 'bits' ? (parseNumber(text) ?? fail(`${text} is not a number`)) : 0n;
    if (value >> BigInt(signal.width) !== 0n) fail(`${text} does not fit the ${signal.width} bits of ${path}`);
    const isNegated = operator ? operator === '!=' : name === left;
    return { path, signal, isNegated, words: toWords(value, signal.width), text };
  });
}

/** As in Verilog's `if`, a term on an unknown value does not hold. */
function termHolds({ signal, isNegated, words, text }: Term, values: Values): boolean {
  if (signal.type !== 'bits') {
    const literal = values.literal(signal);
    return literal !== undefined && (literal === (typeof literal === 'number' ? Number(text) : text)) !== isNegated;
  }
  if (signal.width === 1) return values.level(signal) === (isNegated ? 1 - words[0] : words[0]);
  let isKnown = true;
  for (let word = 0; word < words.length; word++) {
    const unknown = values.unknown(signal, 32 * word);
    if (((values.bits(signal, 32 * word) ^ words[word]) & ~unknown) !== 0) return isNegated;
    if (unknown !== 0) isKnown = false;
  }
  return isKnown && !isNegated;
}

export function holds(terms: readonly Term[], values: Values): boolean {
  for (const term of terms) if (!termHolds(term, values)) return false;
  return true;
}
