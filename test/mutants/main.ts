/** `npm run mutants -- [--seed N] [--count N] [--match TEXT]`: how many faults in the twin do the checks find? */
import { parseArgs } from 'node:util';
import { choose, mutantsOf } from './sites.js';
import { EQUIVALENT } from './survivors.js';
import { openTrial } from './trial.js';

const LEAST_KILLED = 0.95;

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '200' },
    match: { type: 'string', default: '' },
    'skip-baseline': { type: 'boolean' },
  },
});

const trial = await openTrial();
const sites = [...trial.sources].flatMap(([file, source]) => mutantsOf(file, source));
const mutants = choose(sites, Number(values.seed), Number(values.count)).filter(({ id }) => id.includes(values.match));
console.log(`${mutants.length} of ${sites.length} mutants in ${trial.sources.size} files, seed ${values.seed}`);

const baseline = values['skip-baseline'] ? undefined : await trial.baseline();
if (baseline && baseline.fate !== 'survived') throw new Error(`the twin itself fails: ${JSON.stringify(baseline)}`);

const tally = { golden: 0, fuzz: 0, explained: 0, unexplained: 0, uncompiled: 0 };
for (const mutant of mutants) {
  const outcome = await trial.test(mutant);
  const reason = EQUIVALENT.get(mutant.id);
  let verdict: string = outcome.fate;
  if (outcome.fate === 'killed') {
    tally[outcome.by.startsWith('golden') ? 'golden' : 'fuzz']++;
    verdict = `killed by ${outcome.by}${reason ? ', though listed as equivalent' : ''}`;
  } else if (outcome.fate === 'survived') {
    tally[reason ? 'explained' : 'unexplained']++;
    verdict = `SURVIVED: ${reason ?? 'no reason is known'}`;
  } else tally.uncompiled++;
  console.log(`${mutant.id}\n    line ${mutant.line}: ${verdict}`);
}

const [killed, compiled] = [tally.golden + tally.fuzz, mutants.length - tally.uncompiled];
console.log(
  `\n${killed} of ${compiled} that compile were killed (${((100 * killed) / compiled).toFixed(1)}%): ` +
    `${tally.golden} first by a golden vector, ${tally.fuzz} first by fuzzing. ` +
    `${tally.explained} survivors are equivalent, and ${tally.unexplained} are unexplained.`,
);
process.exitCode = killed >= LEAST_KILLED * compiled && tally.unexplained === 0 ? 0 : 1;
