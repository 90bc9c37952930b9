import type { Edge } from '../../vcd/index.js';
import type { Wave } from './result.js';

/** The part of a wave from `start` to `end`, with its first entry at `start`. */
export function clipped({ times, values }: Wave, start: bigint, end: bigint): Wave {
  const first = Math.max(
    0,
    times.findLastIndex((time) => time <= start),
  );
  const afterLast =
    Math.max(
      first,
      times.findLastIndex((time) => time <= end),
    ) + 1;
  return { times: [start, ...times.slice(first + 1, afterLast)], values: values.slice(first, afterLast) };
}

export function shifted({ times, values }: Wave, delay: bigint): Wave {
  return { times: times.map((time) => time + delay), values };
}

/** A clock's edges, by the same rule as `EdgeFinder`. */
export function edgeTimes({ times, values }: Wave, edge: Edge): bigint[] {
  const [before, after] = edge === 'rising' ? ['0l', '1h'] : ['1h', '0l'];
  let isArmed = false;
  return times.filter((_, index) => {
    const isEdge = isArmed && after.includes(values[index]);
    if (isEdge || before.includes(values[index])) isArmed = !isEdge;
    return isEdge;
  });
}

/** Moves a wave onto other edges: what `own[n]` samples in it, `other[n + offset]` samples in the result. */
export function retimed(wave: Wave, own: readonly bigint[], other: readonly bigint[], offset: number): Wave {
  const times = [-2n];
  const values = [/^[01xzuwlh-]+$/.test(wave.values[0]) ? 'x'.repeat(wave.values[0].length) : 'x'];
  let entry = 0;
  for (const [cycle, edge] of own.entries()) {
    while (entry + 1 < wave.times.length && wave.times[entry + 1] < edge) entry++;
    const target = cycle + offset;
    if (target < 0 || target >= other.length || wave.values[entry] === values.at(-1)) continue;
    times.push(target === 0 ? -1n : other[target - 1]);
    values.push(wave.values[entry]);
  }
  return { times, values };
}
