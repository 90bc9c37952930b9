import type { CaseResult, Evidence } from '../compare/result.js';
import { makeExcerpt } from './analysis/make-excerpt.js';
import { guessDisplays } from './analysis/guess-displays.js';
import { likelyCauses } from './analysis/likely-causes.js';
import { firstFailing } from './analysis/sampling.js';
import { failingCodes, serialCodes, type SerialCodes } from './analysis/serial-codes.js';
import { evidenceTime } from './analysis/wave.js';
import type { CaseReport } from './case-report.js';
import { writeWaveforms } from './waveforms.js';

/** Puts each pin's code groups after it, or in its place if `keepsPin` says no. */
function withCodes(evidence: Evidence, lines: readonly SerialCodes[], keepsPin: (name: string) => boolean): Evidence {
  const signals = evidence.signals.flatMap((signal) => {
    const codes = lines.filter(({ pin }) => pin === signal.name).map(({ codes }) => codes);
    return codes.length === 0 || keepsPin(signal.name) ? [signal, ...codes] : codes;
  });
  return { ...evidence, signals };
}

/** Adds what the evidence shows to a result. With `output`, also writes the waveforms. */
export function examine(result: CaseResult, found: Evidence, output?: { folder: string; stem: string }): CaseReport {
  const evidence = guessDisplays(found);
  const first = firstFailing(evidence, result.first?.signal);
  const lines = serialCodes(evidence, first?.name);
  const focus = (first && failingCodes(lines, first)) ?? first;
  const full = withCodes(evidence, lines, () => true);
  let report: CaseReport = result;
  if (result.verdict === 'mismatch' && first && focus) {
    const causes = likelyCauses(full, first.name);
    if (causes.length === 0 && focus !== first) causes.push(...likelyCauses(full, focus.name));
    const brief = withCodes(evidence, lines, (name) => name === focus.name);
    const excerpt = makeExcerpt(brief, focus.name, focus.name === result.first?.signal ? result.first.cycle : null);
    report = { ...result, excerpt, likelyCauses: causes.length > 0 ? causes : undefined };
  }
  if (!output || evidence.signals.length === 0) return report;
  const { dump, saveFile } = writeWaveforms(full, output.folder, output.stem, {
    first: first?.name,
    focus: focus?.name,
  });
  const window = evidence.truncated ? timeSpan(evidence) : undefined;
  return { ...report, saveFile, window, files: [...(result.files ?? []), dump, saveFile] };
}

function timeSpan({ start, end, timescale }: Evidence): string {
  return `${evidenceTime(start, timescale)} to ${evidenceTime(end, timescale)}`;
}
