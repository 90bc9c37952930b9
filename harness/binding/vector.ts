import { relative, sep } from 'node:path';
import type { Rows } from '../benches/index.js';
import { formatVector } from '../golden/format-vector.js';
import { runsOf } from '../golden/table-of-rows.js';
import { REPEAT_COLUMN, type Row } from '../golden/vector.js';
import type { Binding } from './binding.js';
import { describeDeviation } from './describe.js';
import { wordsOfRows } from './model-rows.js';
import { shownInputs } from './result.js';
import type { Run } from './run.js';
import type { BindingRunner } from './runner.js';
import { hex, type Word } from './signals.js';

const LONGEST_SPELLED_OUT = 4;

export interface VectorHeader {
  /** Where the vector is going to be. */
  readonly folder: string;
  readonly description: string;
  readonly source?: string;
}

/** The text of a golden vector that drives the binding's RTL with this stimulus. */
export async function bindingVector(
  runner: BindingRunner,
  stimulus: readonly Word[] | Rows,
  header: VectorHeader,
): Promise<string> {
  return vectorOfRun(runner.binding, await runner.run('stride' in stimulus ? wordsOfRows(stimulus) : stimulus), header);
}

/** It has no output columns: where the standard leaves a choice, mended RTL may choose differently. */
export function vectorOfRun(binding: Binding, run: Run, { folder, description, source }: VectorHeader): string {
  const { ports } = binding.definition.create(binding.parameters);
  const isInput = (name: string): boolean => ports.some((port) => port.name === name && port.direction === 'input');
  const used = shownInputs(binding, run).filter(({ name }) => isInput(name));
  const inputs = used.length > 0 ? used : [{ name: 'reset', width: 1 }];
  const rows = run.words.map((word, index): Row => {
    const remarks = [
      ...(binding.block.label ? [binding.block.label(word, run.facts[index] ?? {})] : []),
      ...run.deviations.filter(({ word }) => word === index).map((deviation) => describeDeviation(binding, deviation)),
    ];
    const cells = inputs.map(({ name, width }) => hex(word[name] ?? 1, width));
    return { kind: 'row', cells, comment: [...new Set(remarks)].filter(Boolean).join('; ') || undefined };
  });
  const runs = runsOf(rows);
  const isFolded = runs.some(({ count }) => count > LONGEST_SPELLED_OUT);
  return formatVector({
    binding: relative(folder, binding.path).replaceAll(sep, '/'),
    description,
    source,
    trust: 'recorded',
    comments: ["The RTL is reset first. The binding's reference judges its outputs."],
    columns: [...(isFolded ? [REPEAT_COLUMN] : []), ...inputs.map(({ name }) => name)],
    body: isFolded ? runs.map(({ item, count }) => ({ ...item, cells: [String(count), ...item.cells] })) : rows,
  });
}
