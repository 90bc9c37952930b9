import { formatTime, parseDuration } from '../../../vcd/time.js';
import type { Wave } from '../../compare/result.js';

/** How many of the ascending `times` are earlier than `time`. */
export function countBefore(times: readonly bigint[], time: bigint): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The value after every change at `time`. Before the wave begins, its first value. */
export function valueAt(wave: Wave, time: bigint): string {
  return wave.values[Math.max(countBefore(wave.times, time + 1n) - 1, 0)] ?? 'x';
}

const LEVELS: Partial<Record<string, number>> = { 0: 0, l: 0, 1: 1, h: 1 };

/** As in the comparison, an edge goes from one known level to the other, if need be through x or z. */
export function edgeTimes({ times, values }: Wave, edge: 'rising' | 'falling' = 'rising'): bigint[] {
  const active = edge === 'rising' ? 1 : 0;
  let level: number | undefined;
  return times.filter((_, n) => {
    const isEdge = LEVELS[values[n]] === active && level === 1 - active;
    level = LEVELS[values[n]] ?? level;
    return isEdge;
  });
}

export function evidenceTime(time: bigint, timescale: string): string {
  const femtoseconds = parseDuration(timescale);
  return formatTime(time, femtoseconds ? { femtoseconds } : undefined);
}

function ascending(a: bigint, b: bigint): number {
  return a < b ? -1 : Number(a > b);
}

export function mergeTimes(lists: readonly (readonly bigint[])[]): bigint[] {
  return [...new Set(lists.flat())].sort(ascending);
}

export function isKnown(bits: string): boolean {
  return /^[01]+$/.test(bits);
}
