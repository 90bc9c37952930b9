import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import type { Port } from '../../models/model.js';
import type { CaseResult } from '../compare/result.js';
import { writeFileAtomic } from '../files/atomic-file.js';
import { BUILT_IN_FOLDER, type FoundVector } from './find-vectors.js';
import { formatVector } from './format-vector.js';
import { judge } from './judge.js';
import { parseVector, readVector, TEXT_LIMIT_MEGABYTES } from './parse-vector.js';
import { readBack } from './read-back.js';
import { recordTable } from './record-table.js';
import { scheduleOf } from './schedule.js';
import { stimulusOf } from './stimulus.js';
import type { Run, Targets } from './targets.js';
import { DONT_CARE, UNSTATED, vectorError, type Entry, type VectorFile } from './vector.js';

/** Why a vector's values may not be replaced by a run's, if they may not. */
export function whyNoBaseline({ path, trust, source }: VectorFile): string | undefined {
  if (realpathSync(path).startsWith(realpathSync(BUILT_IN_FOLDER) + sep)) return 'it comes with gxb-cosim';
  if (trust === 'recorded' || (trust === undefined && source === undefined)) return undefined;
  return `its values come from a source (${trust ? `"trust: ${trust}"` : 'it has a "source:" line'})`;
}

function refuseUnlessBaseline(vector: VectorFile): void {
  const why = whyNoBaseline(vector);
  if (why === undefined) return;
  const cause = `--update does not rewrite this vector: ${why}. For a baseline, copy it and set "trust: recorded".`;
  throw vectorError(vector.path, undefined, cause);
}

/** A table without outputs gets a blank column for each. */
function withOutputs(vector: VectorFile, ports: readonly Port[]): VectorFile {
  if (scheduleOf(vector, ports, DONT_CARE).columns.some(({ role }) => role === 'output')) return vector;
  const names = ports.flatMap(({ name, direction, kind, unused }) =>
    direction === 'output' && kind !== 'state' && !unused ? name : [],
  );
  const widen = (entry: Entry): Entry => {
    if (entry.kind === 'loop') return { ...entry, body: entry.body.map(widen) };
    return entry.kind === 'row' ? { ...entry, cells: [...entry.cells, ...names.map(() => UNSTATED)] } : entry;
  };
  return { ...vector, columns: [...vector.columns, ...names], body: vector.body.map(widen) };
}

/** Records a run in the vector's file, which is replaced only if every target matches the new text. */
export async function updateVector({ name, path }: FoundVector, targets: Targets): Promise<CaseResult[]> {
  const original = readVector(path);
  refuseUnlessBaseline(original);
  const { ports, all } = await targets.of(original);
  const vector = withOutputs(original, ports);
  const schedule = scheduleOf(vector, ports, DONT_CARE);
  const stimulus = stimulusOf(schedule, ports);
  const runs: Run[] = [];
  for (const target of all) runs.push(await target.run(stimulus));

  const recorded = await readBack(name, runs[0].rows);
  recorded.unknown = runs[0].rows.unknown;
  const text = formatVector({ ...vector, trust: 'recorded', body: recordTable(schedule, recorded, runs[0].dontCare) });
  if (Buffer.byteLength(text) > TEXT_LIMIT_MEGABYTES * 2 ** 20) {
    throw vectorError(path, undefined, `the baseline would pass the limit of ${TEXT_LIMIT_MEGABYTES} MB`);
  }
  const baseline = scheduleOf(parseVector(path, text), ports);
  const results = await Promise.all(
    all.map((target, at) => judge(`${name} on ${target.name}`, baseline, stimulus, runs[at])),
  );
  if (results.some(({ verdict }) => verdict !== 'match')) {
    return results.map((result) => ({ ...result, findings: undefined, notes: [`${path} was left as it is`] }));
  }
  writeFileAtomic(path, text);
  return results.map((result, at) => (at === 0 ? { ...result, files: [path] } : result));
}
