import type { ModelDefinition, ParameterValue, ParameterValues } from '../../models/model.js';
import { counted, listed } from '../wording.js';
import { literalValue } from './wrapper-parameters.js';

/**
 * Spells and types parameters as a model declares them: any letter case is taken, and text stands for its number.
 * Those that the model lacks come back apart.
 */
export function sortParameters(
  { parameters }: ModelDefinition,
  values: ParameterValues,
): { known: ParameterValues; unknown: ParameterValues } {
  const known: [string, ParameterValue][] = [];
  const unknown: [string, ParameterValue][] = [];
  for (const [name, value] of Object.entries(values)) {
    const parameter = parameters.find((other) => other.name.toLowerCase() === name.toLowerCase());
    const isWritten = typeof value === 'string' && (parameter?.type === 'number' || value.startsWith('"'));
    if (parameter) known.push([parameter.name, isWritten ? (literalValue(value.trim()) ?? value) : value]);
    else unknown.push([name, value]);
  }
  return { known: Object.fromEntries(known), unknown: Object.fromEntries(unknown) };
}

/** Another `altgxb` and its wrappers have parameters that ours lacks. They are left out, in plain sight. */
export function unknownParameterWarnings(unknown: ParameterValues, source: string): string[] {
  const names = Object.keys(unknown);
  if (names.length === 0) return [];
  return [`The model lacks and ignores ${counted(names.length, 'parameter')} of ${source}: ${listed(names)}`];
}
