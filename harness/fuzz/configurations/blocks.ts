import fc from 'fast-check';
import type { ModelDefinition, ParameterValues } from '../../../models/model.js';
import { isLegal } from './legal.js';

/** Values for parameters whose own list is missing, or would be too slow to matter. */
const PARAMETER_VALUES: Readonly<Record<string, fc.Arbitrary<number>>> = {
  pattern: fc.oneof(fc.constantFrom(0x17c, 0x28f6, 0x3ff, 0x58ff), fc.nat(0xffff)),
  run_length: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 160 })),
  waitstate_timer_value: fc.integer({ min: 1, max: 12 }),
};

/** The parameters with few values take them in turn, like the digits of a counter. The others are drawn. */
export function blockConfigurations(definition: ModelDefinition, batch: number): fc.Arbitrary<ParameterValues> {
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
