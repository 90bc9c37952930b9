import { setImmediate } from 'node:timers/promises';
import type { Link } from './link.js';

const CYCLES_BETWEEN_PAUSES = 10_000;

export type Progress = (done: number) => void;

/** Calls `runTo` for one stretch of cycles after another, and pauses between them so that an interrupt is served. */
export async function runLink(
  link: Link,
  cycles: number,
  runTo: (cycle: number) => void,
  onProgress?: Progress,
): Promise<void> {
  while (link.cycles < cycles) {
    runTo(Math.min(cycles, link.cycles + CYCLES_BETWEEN_PAUSES));
    onProgress?.(link.cycles / cycles);
    await setImmediate();
  }
}
