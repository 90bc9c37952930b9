import { compareRows } from '../compare/index.js';
import type { CaseResult } from '../compare/result.js';
import type { Binding } from './binding.js';
import { describeDeviation, waiverNotes } from './describe.js';
import type { Run } from './run.js';
import type { Signal } from './signals.js';

/** The inputs worth showing: those that reach the RTL, and the resets and clocks of a run that works them. */
export function shownInputs({ signals, used }: Binding, { words }: Run): Signal[] {
  const clocks = signals.clocks.filter((name) => words.some((word) => word[name] === 0));
  const resets = (name: string): boolean => name === 'reset' && words.some(({ reset }) => reset);
  return [
    ...clocks.map((name) => ({ name, width: 1 })),
    ...signals.inputs.filter(({ name }) => used.has(name) || resets(name)),
  ];
}

/** A run as the result of a comparison, with the waveforms that reports draw. */
export async function resultOfRun(name: string, binding: Binding, run: Run): Promise<CaseResult> {
  const { words, deviations, waived } = run;
  const notes = waiverNotes(
    binding,
    waived.map(({ waiver }) => waiver),
    'deviation',
  );
  if (run.compared === 0) {
    const error = 'nothing was compared: the reference leaves every output free on this stimulus';
    return { name, verdict: 'error', cycles: 0, signals: 0, mismatches: 0, error, notes };
  }
  const inputs = shownInputs(binding, run);
  const outputs = [...binding.outputs.values()].filter(({ name }) => run.outputs.get(name)!.care.some(Boolean));
  const shown = [...inputs, ...outputs];
  const columns = shown.map(({ name, width, display }, pin) => ({
    name: pin < inputs.length && binding.outputs.has(name) ? `${name}_in` : name,
    width,
    pin,
    role: pin < inputs.length ? ('input' as const) : ('compared' as const),
    display: display?.as === 'byte' && !shown.some(({ name }) => name === display.ctrl) ? undefined : display,
  }));
  const stride = columns.length;
  const [expected, dontCare, actual, unknown] = [0, 1, 2, 3].map(() => new Int32Array(words.length * stride));
  words.forEach((word, row) => {
    inputs.forEach(({ name }, pin) => (actual[row * stride + pin] = word[name] ?? 1));
    outputs.forEach(({ name }, index) => {
      const [column, at] = [run.outputs.get(name)!, row * stride + inputs.length + index];
      dontCare[at] = ~column.care[row];
      expected[at] = column.expected[row] | dontCare[at];
      actual[at] = column.values[row];
      unknown[at] = column.unknown[row];
    });
  });
  const table = { rows: words.length, stride };
  const result = await compareRows({
    name,
    columns,
    expected: { ...table, values: expected, dontCare },
    actual: { ...table, values: actual, unknown },
  });
  if (run.passed) return { ...result, notes: [...(result.notes ?? []), ...notes] };
  const finding = `At word ${deviations[0].word}, ${describeDeviation(binding, deviations[0])}`;
  return { ...result, verdict: 'mismatch', findings: [finding], notes };
}
