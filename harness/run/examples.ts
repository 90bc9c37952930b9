import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ParameterValues } from '../../models/model.js';
import { packagePath } from '../files/locations.js';
import { UserError } from '../user-error.js';

/** One of the guide's example designs: a folder of vectors/examples, described by its example.json. */
export interface Example {
  readonly name: string;
  readonly description: string;
  readonly top: string;
  readonly files: readonly string[];
  /** The instances to hold against their models. */
  readonly compare: readonly { model: string; scope: string; parameters?: ParameterValues }[];
}

export function listExamples(): Example[] {
  const root = packagePath('vectors', 'examples');
  return readdirSync(root)
    .filter((name) => existsSync(join(root, name, 'example.json')))
    .sort((a, b) => Number(b === 'gige') - Number(a === 'gige') || a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => {
      const manifest = JSON.parse(readFileSync(join(root, name, 'example.json'), 'utf8')) as Omit<Example, 'name'>;
      const { description, top, files, compare } = manifest;
      return { name, description, top, files: files.map((file) => join(root, name, file)), compare };
    });
}

/** The examples of these names, or all of them for no name. */
export function findExamples(names: readonly string[]): Example[] {
  const all = listExamples();
  if (names.length === 0) return all;
  return [...new Set(names.map((name) => name.toLowerCase()))].map((name) => {
    const example = all.find((other) => other.name === name);
    if (example) return example;
    const hint = /\.s?v$/.test(name)
      ? 'To run your own test bench, name its module with --top.'
      : `The examples are: ${all.map((other) => other.name).join(', ')}`;
    throw new UserError(`there is no example ${name}. ${hint}`);
  });
}
