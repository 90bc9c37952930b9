import fc from 'fast-check';
import { ParameterError, type ModelDefinition, type ParameterValues } from '../../../models/model.js';
import { anyStimulus, BLOCK_STIMULI, type Stimulus } from '../stimulus/block-stimulus.js';
import { scenarios, type Scenario } from '../stimulus/scenario.js';
import type { Target } from '../target.js';
import { openTwinSession } from '../twin-session.js';

/** Values for parameters whose own list is missing, or would be too slow to matter. */
const PARAMETER_VALUES: Readonly<Record<string, fc.Arbitrary<number>>> = {
  pattern: fc.oneof(fc.constantFrom(0x17c, 0x28f6, 0x3ff, 0x58ff), fc.nat(0xffff)),
  run_length: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 160 })),
  waitstate_timer_value: fc.integer({ min: 1, max: 12 }),
};

/** Cases in a default run, where 24 do not reach every goal. */
const RUNS: Readonly<Record<string, number>> = { decoder: 64, word_aligner: 72, deskew: 32 };

export function defaultRuns(definition: ModelDefinition): number {
  return RUNS[definition.name] ?? 24;
}

export function stimulusFor(definition: ModelDefinition): Stimulus {
  return BLOCK_STIMULI[definition.name] ?? anyStimulus;
}

export function scenariosFor(definition: ModelDefinition, parameters?: ParameterValues): fc.Arbitrary<Scenario> {
  const clocks = definition.create(parameters).ports.filter(({ kind }) => kind === 'clock');
  return scenarios({ clockDomains: clocks.reduce((sum, { slices }) => sum + slices, 0) > 1 });
}

/** The parameters with few values take them in turn, like the digits of a counter. The others are drawn. */
function configurations(definition: ModelDefinition, batch: number): fc.Arbitrary<ParameterValues> {
  const drawn = definition.parameters.flatMap(({ name, values }) => {
    const arbitrary = PARAMETER_VALUES[name.toLowerCase()] ?? (values && fc.constantFrom(...values));
    return arbitrary ? [[name, arbitrary] as const] : [];
  });
  const inTurn: Record<string, string | number> = {};
  let combinations = 1;
  for (const { name, values } of definition.parameters) {
    if (!values || combinations * values.length > 6) continue;
    inTurn[name] = values[Math.floor(batch / combinations) % values.length];
    combinations *= values.length;
  }
  return fc
    .record(Object.fromEntries(drawn), { noNullPrototype: true })
    .map((parameters) => ({ ...parameters, ...inTurn }))
    .filter((parameters) => isLegal(definition, parameters));
}

export function isLegal(definition: ModelDefinition, parameters: ParameterValues): boolean {
  try {
    definition.create(parameters);
    return true;
  } catch (error) {
    if (error instanceof ParameterError) return false;
    throw error;
  }
}

/** A model with no notion of time, against its twin. */
export function blockTarget(definition: ModelDefinition): Target {
  return {
    name: definition.name,
    description: definition.description,
    runs: defaultRuns(definition),
    batch: 4,
    configurations: (batch) => configurations(definition, batch),
    scenarios: scenariosFor(definition),
    open: (parameters, setup) => openTwinSession({ definition, stimulus: stimulusFor(definition) }, parameters, setup),
  };
}
