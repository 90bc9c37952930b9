import { addTimes, type Time } from '../../vcd/index.js';
import type { ClockDomain, Engine } from './engine.js';
import { ACTUAL, EXPECTED, type Plan } from './plan.js';
import { counted } from './wording.js';

/** Whether the actual trace is longer by no more than a latency explains, give or take `slack`. */
function isExplained(surplus: Time, latencies: readonly Time[], slack: Time): boolean {
  const allowed = [0, ...latencies];
  return (
    allowed.some((latency) => surplus <= addTimes(latency, slack)) &&
    allowed.some((latency) => addTimes(surplus, slack) >= latency)
  );
}

function reportEndTimes(plan: Plan, engine: Engine): void {
  const { traces, timeBase, remarks, rules, to } = plan;
  const ends = engine.endTimes.map((end) => (end < to ? end : to));
  if (ends[EXPECTED] === ends[ACTUAL] || ends.includes(-1)) return;
  const short = ends[EXPECTED] < ends[ACTUAL] ? EXPECTED : ACTUAL;
  const [shortEnd, longEnd] = [ends[short], ends[1 - short]].map((end) => timeBase.format(end));
  const text = `${traces[short].name} ends at ${shortEnd}, but ${traces[1 - short].name} goes on to ${longEnd}`;
  const latencies = engine.timedLanes.map(({ latency }) => latency);
  const tolerance = engine.timedLanes.reduce<Time>((most, lane) => (lane.tolerance > most ? lane.tolerance : most), 0);
  // Under clocks alone, the cycles decide whether a trace ends early.
  if (latencies.length === 0 || isExplained(addTimes(ends[ACTUAL], -ends[EXPECTED]), latencies, tolerance)) {
    remarks.notes.push(text);
  } else remarks.failUnless(rules.allowEarlyEnd, '--allow-early-end', `A trace ends early: ${text}`);
}

function reportEdges(plan: Plan, engine: Engine, { clock, edges, finders, lanes, coincides }: ClockDomain): void {
  const { traces, remarks, rules, to } = plan;
  if (!coincides)
    remarks.notes.push(`The edges of ${clock.name} fall at different times; cycles were paired by number`);
  // Where the window cuts the reference, the actual trace only has to supply those cycles, at whatever times.
  const isCut = to !== Infinity && engine.endTimes[EXPECTED] >= to;
  const counts = [edges[EXPECTED], isCut ? Math.min(finders[ACTUAL].count, edges[EXPECTED]) : edges[ACTUAL]];
  const [inExpected, inActual] = counts.map((count, side) => `${counted(count, 'cycle')} in ${traces[side].name}`);
  const text = `${clock.name} has ${inExpected} but ${inActual}`;
  const latencies = lanes.map(({ latency }) => latency);
  const short = counts[EXPECTED] < counts[ACTUAL] ? EXPECTED : ACTUAL;
  if (lanes.some(({ hasOverflowed }) => hasOverflowed)) {
    remarks.findings.push(`One copy of ${clock.name} runs too far ahead of the other to pair their cycles: ${text}`);
  } else if (isExplained(counts[ACTUAL] - counts[EXPECTED], latencies, 0)) {
    if (counts[EXPECTED] !== counts[ACTUAL]) remarks.notes.push(text);
  } else if (coincides || engine.endTimes[short] !== engine.endTimes[1 - short]) {
    remarks.failUnless(rules.allowEarlyEnd, '--allow-early-end', `A trace ends early: ${text}`);
  } else remarks.findings.push(`The traces last equally long, yet ${text}`);
}

/** Reports a trace that ends before the other, in time or in cycles. */
export function reportExtent(plan: Plan, engine: Engine): void {
  reportEndTimes(plan, engine);
  for (const domain of engine.domains) reportEdges(plan, engine, domain);
  if (engine.timedLanes.some(({ endedUndecided }) => endedUndecided)) {
    plan.remarks.notes.push(
      'A difference that is still open at the end counts despite the tolerance; --to stops sooner',
    );
  }
}
