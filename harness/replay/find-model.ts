import { models } from '../../models/index.js';
import type { ModelDefinition } from '../../models/model.js';
import { UserError } from '../user-error.js';

export function findModel(name: string): ModelDefinition {
  const model = models.get(name);
  if (model) return model;
  throw new UserError(`there is no model ${name}. The models are: ${[...models.keys()].join(', ')}`);
}
