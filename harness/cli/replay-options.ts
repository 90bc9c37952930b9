import type { InferredOptionTypes, Options } from 'yargs';
import type { ReplayOptions } from '../replay/replay.js';
import { readerOption, ruleOptions, rulesFromFlags } from './rule-options.js';

/** How `run` and `replay` compare a dump with the model. */
export const replayOptions = {
  ...readerOption,
  ...ruleOptions,
  'every-change': {
    type: 'boolean',
    group: 'Rules:',
    describe: "Compare every output at every change, not just before its clock's edges",
  },
} as const satisfies Record<string, Options>;

export type ReplayFlags = Partial<InferredOptionTypes<typeof replayOptions>>;

export async function replayOptionsFromFlags(flags: ReplayFlags): Promise<ReplayOptions> {
  return { reader: flags.reader, everyChange: flags['every-change'], rules: await rulesFromFlags(flags) };
}
