import type { CaseResult, Evidence } from '../compare/result.js';
import { makeExcerpt } from './analysis/excerpt.js';
import { guessDisplays } from './analysis/guess-displays.js';
import { likelyCauses } from './analysis/likely-causes.js';
import { evidenceTime } from './analysis/wave.js';
import type { CaseReport } from './case-report.js';
import { writeWaveforms } from './waveforms.js';

/** Adds what the evidence shows to a result. With `output`, also writes the waveforms. */
export function examine(result: CaseResult, found: Evidence, output?: { folder: string; stem: string }): CaseReport {
  const evidence = guessDisplays(found);
  const firstSignal = result.first?.signal;
  const causes = result.verdict === 'mismatch' ? likelyCauses(evidence, firstSignal) : [];
  const report: CaseReport = {
    ...result,
    excerpt: result.verdict === 'mismatch' ? makeExcerpt(evidence, result.first) : undefined,
    likelyCauses: causes.length > 0 ? causes : undefined,
  };
  if (!output || evidence.signals.length === 0) return report;
  const { dump, saveFile } = writeWaveforms(evidence, output.folder, output.stem, firstSignal);
  const window = evidence.truncated ? timeSpan(evidence) : undefined;
  return { ...report, saveFile, window, files: [...(result.files ?? []), dump, saveFile] };
}

function timeSpan({ start, end, timescale }: Evidence): string {
  return `${evidenceTime(start, timescale)} to ${evidenceTime(end, timescale)}`;
}
