/** From the best fit to the entries of a binding file, and to what is doubtful about them. */
import { symbolName } from '../../models/coding/index.js';
import type { BindingFile, OutputEntry } from '../binding/binding-file.js';
import { hex } from '../binding/signals.js';
import { supported } from '../binding/references/symbols.js';
import { BELIEVABLE, type Found } from './output-fitter.js';
import type { Fit, Search } from './search.js';

const USUAL_RESET_CYCLES = 2;

/** The shortest reset and warm-up that fit as well as the long ones of the search. */
export async function shortened(search: Search, long: Fit): Promise<Fit> {
  let best = long;
  const shorten = async (key: 'resetCycles' | 'warmUp', values: number[]): Promise<void> => {
    for (const value of values.filter((value) => value < long[key])) {
      const fit = await search.evaluate({ ...best, [key]: value });
      // A PRBS or a randomizer is at another phase, so faulty RTL scores a little differently.
      const isAsGood =
        fit.outputs.length === long.outputs.length &&
        fit.outputs.every(({ score }, index) =>
          long.outputs[index].score === 1 ? score === 1 : score >= long.outputs[index].score - 0.02,
        );
      if (isAsGood) return void (best = fit);
    }
  };
  await shorten('resetCycles', [USUAL_RESET_CYCLES, 3, 4, 8]);
  await shorten('warmUp', [0, 1, 2, 3, 4, 6, 8, 12]);
  return best;
}

function entryOf({ from, latency, sentinel }: Found): OutputEntry {
  if (sentinel === undefined) return { from, latency };
  return {
    sentinel:
      sentinel > 0xff && supported(sentinel) === sentinel
        ? symbolName(sentinel)
        : `${sentinel > 0xff ? 'K' : 'D'}:${hex(sentinel & 0xff, 8)}`,
  };
}

function disparityOf({ binding, outputs, scorer }: Fit): NonNullable<BindingFile['disparity']> {
  const rd = outputs.find(({ name }) => name === 'rd');
  if (binding.disparity.feedback) {
    return { feedback: rd?.latency === 0 ? 'register' : rd?.latency === 1 ? 'wire' : 'reference', initial: 'negative' };
  }
  const output = rd?.latency === outputs[0].latency + 1 ? 'before' : undefined;
  if (binding.definition.name !== 'encoder') return { output };
  const [sign, ...others] = new Set(scorer.runs(outputs).map(({ facts }) => facts[0]?.disparity));
  return {
    initial: others.length > 0 ? 'either' : sign === '+' ? 'positive' : sign === '-' ? 'negative' : 'either',
    output,
  };
}

export function draftOf(fit: Fit): BindingFile {
  const { model, options, rtl, clocks, resets = [], inputs } = fit.binding.file;
  const disparity = disparityOf(fit);
  const outputs = fit.outputs.map((output): [string, OutputEntry] => [
    output.name,
    entryOf(output.name === 'rd' && disparity.output ? { ...output, latency: output.latency - 1 } : output),
  ]);
  return {
    version: 1,
    model,
    options,
    rtl,
    clocks,
    resets: resets.map(({ cycles, ...reset }) => (cycles === USUAL_RESET_CYCLES ? reset : { ...reset, cycles })),
    inputs,
    outputs: Object.fromEntries(outputs),
    disparity,
    dontCare: fit.warmUp > 0 ? { warmUp: fit.warmUp } : {},
  };
}

export async function doubtsAbout(
  search: Search,
  long: Fit,
  fit: Fit,
  { disparity, model }: BindingFile,
): Promise<string[]> {
  const { choices, outputs, warmUp } = fit;
  const doubts: string[] = [];
  for (const [index, { name }] of search.inputBuses.entries()) {
    const { text, takes, cost } = choices[index];
    if (cost === 0) continue;
    const rivals = (await search.alternatives(long, index))
      .filter(({ score }) => score === long.score)
      .map(({ choices }) => choices[index].text);
    if (rivals.length > 0)
      doubts.push(`${name} is taken as ${text}, but fits as well as ${rivals.slice(0, 3).join(', or ')}.`);
    else if (takes.length === 0) doubts.push(`${name} is ${text}, as no role was found for it.`);
  }
  for (const { name, from = 'a sentinel', score } of outputs.filter(({ score }) => score < 1)) {
    const meaning = score < BELIEVABLE ? 'That is a guess; the RTL may be another block' : 'The RTL may be faulty';
    doubts.push(`${name} fits ${from} only ${Math.floor(100 * score)}% in the trial runs. ${meaning}.`);
  }
  const isUsed = (port: string): boolean => outputs.some(({ pins }) => pins.some(({ of }) => of.name === port));
  const unused = search.outputBuses
    .flatMap(({ ports }) => ports.map(({ name }) => name))
    .filter((name) => !isUsed(name));
  if (unused.length > 0)
    doubts.push(
      `No role was found for ${unused.join(', ')}, so ${unused.length === 1 ? 'it is' : 'they are'} not checked.`,
    );

  const has = (name: string): boolean => outputs.some((output) => output.name === name);
  if (model === 'decoder' && !has('errdetect') && !has('disperr'))
    doubts.push('No output flags a word of the wrong disparity.');
  if (
    [...choices.map(({ text }) => text), outputs.find(({ name }) => name === 'rd')?.from].some((text, index) =>
      index < choices.length ? text === '~rd' : text?.startsWith('~'),
    )
  ) {
    doubts.push(
      'The disparity is taken as 1 for negative. If 1 is meant as positive, the two columns are swapped: remove the ~.',
    );
  }
  if (disparity?.initial === 'positive')
    doubts.push('It starts at positive disparity, and the standard at negative. The two columns may be swapped.');
  if (warmUp > 0)
    doubts.push(
      `It fits only from ${warmUp} cycle${warmUp === 1 ? '' : 's'} after reset, which is taken as a warm-up.`,
    );
  return doubts;
}
