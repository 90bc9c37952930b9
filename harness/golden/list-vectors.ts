import type { FoundVector } from './find-vectors.js';
import { readVector } from './parse-vector.js';
import type { Vector } from './vector.js';

export type Listing = FoundVector & Pick<Vector, 'model' | 'binding' | 'trust' | 'source' | 'description'>;

export function listVectors(vectors: readonly FoundVector[]): Listing[] {
  return vectors.map(({ name, path }) => {
    const { model, binding, trust, source, description } = readVector(path);
    return { name, path, model, binding, trust, source, description };
  });
}
