import { ParameterError, type ModelDefinition, type ParameterValues } from '../../../models/model.js';

export function isLegal(definition: ModelDefinition, parameters: ParameterValues): boolean {
  try {
    definition.create(parameters);
    return true;
  } catch (error) {
    if (error instanceof ParameterError) return false;
    throw error;
  }
}
