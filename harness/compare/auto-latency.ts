import { batchBytes, Cursor, EdgeFinder, scaleTime, toTime, type Trace } from '../../vcd/index.js';
import { ACTUAL, EXPECTED, type Clock, type Method, type Plan, type SideIndex, type Subject } from './plan.js';
import { counted, listed } from './wording.js';

/** The search looks at this much of each trace, and at this many changes of each signal. */
const MOST_BYTES = 16 << 20;
const MOST_CHANGES = 128;
/** Offsets are tried that line up one of the first changes of either trace with a change of the other. */
const LEADING_CHANGES = 4;

/** A signal's first values, by cycle or by time. It is known up to `horizon`. */
interface Opening {
  readonly changes: Map<bigint, string>;
  value?: string;
  horizon?: bigint;
  /** How far the trace was read. */
  span?: bigint;
}

async function readOpenings(
  plan: Plan,
  subjects: readonly Subject[],
  trace: Trace,
  side: SideIndex,
): Promise<Opening[]> {
  const cursor = new Cursor(trace);
  const openings = subjects.map((): Opening => ({ changes: new Map() }));
  const groups = new Map<Clock | undefined, { finder?: EdgeFinder; dirty: Set<number>; position: bigint }>();
  const watchers = new Map<number, number[]>();
  for (const [index, { method, signals }] of subjects.entries()) {
    const { clock } = method;
    const finder = clock && !groups.has(clock) ? new EdgeFinder(clock.signals[side], clock.edge) : undefined;
    groups
      .set(clock, groups.get(clock) ?? { finder, dirty: new Set(), position: 0n })
      .get(clock)
      ?.dirty.add(index);
    for (const { cell } of signals[side].pieces) watchers.set(cell >>> 2, [...(watchers.get(cell >>> 2) ?? []), index]);
  }
  let unfinished = subjects.length;
  const sample = (group: { dirty: Set<number>; position: bigint }, position: bigint): void => {
    for (const index of group.dirty) {
      const opening = openings[index];
      const value = cursor.values.text(subjects[index].signals[side]);
      if (opening.value !== undefined && value !== opening.value) opening.changes.set(position, value);
      opening.value = value;
      if (opening.changes.size < MOST_CHANGES) continue;
      opening.horizon = position;
      unfinished--;
    }
    group.dirty.clear();
    group.position = position;
  };
  const unclocked = groups.get(undefined);
  for (
    let bytes = 0;
    bytes < MOST_BYTES && unfinished > 0 && (await cursor.fill());
    bytes += batchBytes(cursor.batch)
  ) {
    while (cursor.ready) {
      for (const group of groups.values())
        if (group.finder?.precedesEdge(cursor)) sample(group, BigInt(group.finder.count));
      cursor.advance();
      for (let at = cursor.from; at < cursor.to; at += 2) {
        const record = cursor.batch.records[at];
        for (const index of watchers.get((record ^ (record >> 31)) >>> 2) ?? []) {
          if (openings[index].horizon === undefined) groups.get(subjects[index].method.clock)?.dirty.add(index);
        }
      }
      if (unclocked) sample(unclocked, BigInt(scaleTime(cursor.time, plan.timeBase.scales[side])));
    }
  }
  for (const [index, opening] of openings.entries()) {
    opening.span = groups.get(subjects[index].method.clock)?.position;
    opening.horizon ??= opening.span;
  }
  return openings;
}

/** Changes that line up at this offset, less those that do not, as far as both traces are known. */
function score(expected: Opening, actual: Opening, offset: bigint): number {
  let total = 0;
  for (const [position, value] of expected.changes) {
    const moved = position + offset;
    if (moved > 0n && moved <= (actual.horizon ?? 0n)) total += actual.changes.get(moved) === value ? 1 : -1;
  }
  for (const [position, value] of actual.changes) {
    const moved = position - offset;
    if (moved > 0n && moved <= (expected.horizon ?? 0n)) total += expected.changes.get(moved) === value ? 1 : -1;
  }
  return total;
}

function bestOffset(expected: Opening, actual: Opening): bigint {
  // A signal that mostly lines up already is left alone: a shift by its period could hide an early mismatch.
  if (score(expected, actual, 0n) > 0) return 0n;
  const offsets = new Set<bigint>();
  const actualChanges = [...actual.changes];
  for (const [inExpected, [position, value]] of [...expected.changes].entries()) {
    for (const [otherPosition, otherValue] of inExpected < LEADING_CHANGES
      ? actualChanges
      : actualChanges.slice(0, LEADING_CHANGES)) {
      if (value === otherValue) offsets.add(otherPosition - position);
    }
  }
  const size = (offset: bigint): bigint => (offset < 0n ? -2n * offset + 1n : 2n * offset);
  let best = { offset: 0n, total: 0 };
  for (const offset of [...offsets].sort((a, b) => Number(size(a) - size(b)))) {
    // A shift that leaves most of a trace without a partner would make almost anything match.
    if (size(offset) > (expected.span ?? 0n) || size(offset) > (actual.span ?? 0n)) break;
    const total = score(expected, actual, offset);
    if (total > best.total) best = { offset, total };
  }
  return best.offset;
}

/** Replaces each latency of `auto` with the offset that fits the start of the traces best, and notes what it found. */
export async function findLatencies(plan: Plan, traces: readonly Trace[]): Promise<void> {
  const subjects = plan.subjects.filter(({ method }) => method.latency === 'auto');
  const expected = await readOpenings(plan, subjects, traces[EXPECTED], EXPECTED);
  const actual = await readOpenings(plan, subjects, traces[ACTUAL], ACTUAL);
  const methods = new Map<Method, Map<bigint, Method>>();
  const names = new Map<string, string[]>();
  for (const [index, subject] of subjects.entries()) {
    const offset = bestOffset(expected[index], actual[index]);
    const byOffset = methods.get(subject.method) ?? new Map<bigint, Method>();
    methods.set(subject.method, byOffset);
    subject.method = byOffset.get(offset) ?? { ...subject.method, latency: toTime(offset) };
    byOffset.set(offset, subject.method);
    if (offset === 0n) continue;
    const amount = subject.method.clock ? counted(Number(offset), 'cycle') : plan.timeBase.format(offset);
    if (!names.has(amount)) names.set(amount, []);
    for (const { name } of subject.pairs) names.get(amount)?.push(name);
  }
  for (const [amount, found] of names) plan.remarks.notes.push(`Found a latency of ${amount}: ${listed(found)}`);
  if (names.size === 0) plan.remarks.notes.push('Found no latency: every signal is compared without an offset');
}
