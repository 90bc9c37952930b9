import { join } from 'node:path';
import type { Evidence } from '../compare/result.js';
import { failingSignals, firstFailing, samplingOf } from './analysis/sampling.js';
import { countBefore } from './analysis/wave.js';
import { writeLayout, type LayoutOptions } from './layout.js';
import { writeMergedDump } from './merged-dump.js';

/** With this many cycles on each side, a symbol's name still fits in its cycle. */
const MOMENTS_AROUND = 7;

/** The names of the signal that failed first, and of the one that shows it best: a serial pin's code groups. */
interface Failure {
  readonly first?: string;
  readonly focus?: string;
}

const BUSY_CHANGES = 8;

/** Where symbols first come thick and fast, which is after the resets. A whole run would be too dense to read. */
function passingView(evidence: Evidence): Pick<LayoutOptions, 'start' | 'end'> {
  const compared = evidence.signals.filter(
    ({ role, actual }) => role === 'compared' && actual.times.length > BUSY_CHANGES,
  );
  const signal = compared.find(({ display }) => display) ?? compared.find(({ clock }) => clock);
  if (!signal) return { start: evidence.start, end: evidence.end };
  const changes = signal.actual.times;
  const spans = changes.slice(BUSY_CHANGES).map((time, n) => time - changes[n]);
  const shortest = spans.reduce((a, b) => (a < b ? a : b));
  const busy = changes[spans.findIndex((span) => span < shortest + shortest / 16n + 1n)];
  const start = busy - shortest / 2n > evidence.start ? busy - shortest / 2n : evidence.start;
  return { start, end: start + 2n * shortest };
}

/** Zoomed on the first mismatch, if there is one. */
function viewOf(evidence: Evidence, failure: Failure): Pick<LayoutOptions, 'start' | 'end' | 'cursor' | 'markers'> {
  const focus = firstFailing(evidence, failure.focus);
  const time = firstFailing(evidence, failure.first)?.mismatchTimes?.[0];
  if (!focus || time === undefined) return passingView(evidence);
  const { times, lead } = samplingOf(focus, evidence);
  const index = countBefore(times, time);
  const start = times[index - MOMENTS_AROUND] ?? evidence.start;
  const end = times[index + MOMENTS_AROUND] ?? evidence.end;
  const margin = (end - start) / 50n;
  // The cursor stands just before the edge, so that the values beside the names are the ones that were compared.
  const cursor = time - lead < evidence.start ? time : time - lead;
  return { start, end: end + margin, cursor, markers: [{ name: 'first mismatch', time }] };
}

/** Writes a case's merged dump and its GTKWave save file. */
export function writeWaveforms(
  evidence: Evidence,
  folder: string,
  stem: string,
  failure: Failure,
): { dump: string; saveFile: string } {
  const [dump, saveFile] = [join(folder, `${stem}.merged.vcd`), join(folder, `${stem}.gtkw`)];
  const first = [failure.first, failure.focus].flatMap((name) => firstFailing(evidence, name) ?? []);
  const failingFirst = new Set([...first, ...failingSignals(evidence), ...evidence.signals]);
  const signals = writeMergedDump(dump, { ...evidence, signals: [...failingFirst] });
  writeLayout({ dump, saveFile, signals, ...viewOf(evidence, failure) });
  return { dump, saveFile };
}
