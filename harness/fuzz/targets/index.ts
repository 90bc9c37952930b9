import { existsSync } from 'node:fs';
import { closest } from 'fastest-levenshtein';
import { models } from '../../../models/index.js';
import { quad } from '../../../models/quad/quad.js';
import { UserError } from '../../user-error.js';
import { disparity, runLength } from '../properties/line-code.js';
import { rateMatching, realignment, roundTrip } from '../properties/link.js';
import { propertyTarget } from '../properties/property.js';
import type { Target } from '../target.js';
import { bindingTarget } from './binding.js';
import { blockTarget } from './blocks.js';
import { pinTarget } from './pins.js';
import { quadTargets } from './quad.js';

const PROPERTIES = [roundTrip, disparity, runLength, rateMatching, realignment];

/** The targets under the name of their group, the slowest first. */
function groups(): Map<string, Target[]> {
  const blocks = [...models.values()].filter(({ name }) => name !== 'quad' && name !== 'altgxb');
  return new Map([
    ['quad', quadTargets()],
    ['altgxb', [pinTarget]],
    ['blocks', blocks.map(blockTarget)],
    ['properties', PROPERTIES.map((property) => propertyTarget(property, quad))],
  ]);
}

export function builtInTargets(): Target[] {
  return [...groups().values()].flat();
}

/** Each name is that of a target, a group or a binding file. No name at all means every built-in target. */
export function findTargets(names: readonly string[]): Target[] {
  const known = groups();
  const all = [...known.values()].flat();
  for (const target of all) known.set(target.name, [target]);
  const found = [...new Set(names)].flatMap((name) => {
    const targets = known.get(name);
    if (targets) return targets;
    if (existsSync(name) || /[./\\]/.test(name)) return [bindingTarget(name)];
    throw new UserError(
      `there is no target or file ${name}. Did you mean ${closest(name, [...known.keys()])}? See gxb-cosim fuzz --list.`,
    );
  });
  return names.length === 0 ? all : [...new Set(found)];
}
