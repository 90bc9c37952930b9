/** Builds dumps of 8B/10B links. */
import { encode, parseSymbol } from '../../models/coding/index.js';

export const symbols = (names: string) =>
  names
    .trim()
    .split(/\s+/)
    .map((name) => parseSymbol(name)!);
export const repeat = <T>(items: T[], count: number): T[] => Array.from({ length: count }, () => items).flat();
export const idles = (count: number) => repeat(symbols('K28.5 D16.2'), count);

/** The FCS bit by bit, as clause 3.2.9 defines it, so that the check does not rest on zlib. */
export function withFcs(bytes: number[]): number[] {
  let register = ~0;
  for (const byte of bytes) {
    for (let bit = 0; bit < 8; bit++)
      register = (register << 1) ^ ((register >>> 31) ^ ((byte >> bit) & 1) ? 0x04c11db7 : 0);
  }
  const sent = [...(~register >>> 0).toString(2).padStart(32, '0')].reverse().join('');
  return [
    ...bytes,
    ...sent
      .match(/.{8}/g)!
      .reverse()
      .map((byte) => parseInt(byte, 2)),
  ];
}

export const HEADER = [...Buffer.from('ffffffffffff0200000000010806', 'hex')];
export const ethernet = (payload: number[]) => withFcs([...HEADER, ...payload]);
export const counting = (length: number) => Array.from({ length }, (_, n) => n & 0xff);
export const packet = (frame: number[]) => [
  ...symbols('K27.7'),
  ...repeat([0x55], 6),
  0xd5,
  ...frame,
  ...symbols('K29.7'),
];

export function encodeAll(stream: number[]): number[] {
  let rd = 0;
  return stream.map((symbol) => {
    const result = encode(symbol, rd);
    rd = result >> 10;
    return result & 0x3ff;
  });
}

export const bitsOf = (codes: number[]) => codes.flatMap((code) => counting(10).map((n) => String((code >> n) & 1)));

export interface Wire {
  readonly width: number;
  readonly changes: readonly (readonly [number, string])[];
}

export function timed(values: string[], period: number, { start = 0, jitter = (): number => 0 } = {}): Wire {
  const changes = values.map((value, n) => [Math.max(Math.round(start + (n + jitter()) * period), 0), value] as const);
  const end = [Math.round(start + values.length * period), values.at(-1)!] as const;
  return { width: values[0].length, changes: [...changes.filter((_, n) => values[n] !== values[n - 1]), end] };
}

export const serial = (stream: number[], period = 800) => timed(bitsOf(encodeAll(stream)), period);
export const words = (codes: number[]) => codes.map((code) => code.toString(2).padStart(10, '0'));
/** Rises in the middle of each period. */
export const clock = (cycles: number, period: number) => timed(repeat(['0', '1'], cycles), period / 2);

/** Every wire is in the scope `tb`. */
export function dumpOf(wires: Record<string, Wire>, timescale = '1ps'): string {
  const entries = Object.entries(wires);
  const changes = entries
    .flatMap(([, wire], n) => wire.changes.map(([time, value]) => ({ time, text: `b${value} s${n}` })))
    .sort((a, b) => a.time - b.time);
  return [
    `$timescale ${timescale} $end`,
    '$scope module tb $end',
    ...entries.map(
      ([name, { width }], n) => `$var wire ${width} s${n} ${name}${width > 1 ? ` [${width - 1}:0]` : ''} $end`,
    ),
    '$upscope $end',
    '$enddefinitions $end',
    ...changes.map(({ time, text }, n) => (time === changes[n - 1]?.time ? text : `#${time}\n${text}`)),
    '',
  ].join('\n');
}
