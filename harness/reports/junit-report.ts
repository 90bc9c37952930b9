import type { CaseReport, Report } from './case-report.js';
import { markup, printable } from './escape.js';
import { headlineOf, tallyOf } from './phrases.js';
import { caseDetails } from './terminal/case-details.js';

const PLAIN_TEXT = { columns: 120, color: false };

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${markup(printable(String(value)))}"`)
    .join('');
}

function testCase(report: CaseReport, classname: string, args: readonly string[]): string {
  const details = markup(caseDetails({ ...report, reproduce: report.reproduce ?? args }, PLAIN_TEXT).join('\n'));
  const tag = ({ match: 'system-out', mismatch: 'failure', error: 'error' } as const)[report.verdict];
  const cause = report.verdict === 'match' ? '' : attributes({ message: headlineOf(report), type: report.verdict });
  return [
    `    <testcase${attributes({ name: report.name, classname })}>`,
    `      <${tag}${cause}>${details}</${tag}>`,
    '    </testcase>',
  ].join('\n');
}

/** One suite, with a test for each case. An invocation that compared nothing must not look green, so it is an error. */
export function junitReport({ args, cases }: Report): string {
  const name = `gxb-cosim.${args.find((word) => !word.startsWith('-')) ?? 'compare'}`;
  const nothing: CaseReport = { name, verdict: 'error', cycles: 0, signals: 0, mismatches: 0, error: tallyOf([]) };
  const tests = cases.length > 0 ? cases : [nothing];
  const totals = attributes({
    name,
    tests: tests.length,
    failures: tests.filter(({ verdict }) => verdict === 'mismatch').length,
    errors: tests.filter(({ verdict }) => verdict === 'error').length,
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...tests.map((report) => testCase(report, name, args)),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
