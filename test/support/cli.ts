import { spawn } from 'node:child_process';
import { packagePath } from '../../harness/files/locations.js';
import { scratchFolder } from './scratch.js';

export const CLI = packagePath('dist', 'harness', 'cli', 'main.js');

export interface CliOptions {
  /** By default a new, empty folder. */
  readonly cwd?: string;
  readonly env?: Record<string, string | undefined>;
  readonly input?: string | Uint8Array;
  readonly keepsInputOpen?: boolean;
}

/** Starts `gxb-cosim`, for a test that has to act while it runs. */
export function startCli(args: readonly string[], options: CliOptions = {}) {
  const { cwd = scratchFolder(), env, input = '', keepsInputOpen } = options;
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env }, timeout: 540_000 });
  let stdout = '';
  let stderr = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  child.stdin.on('error', () => {}).write(input);
  if (!keepsInputOpen) child.stdin.end();
  const ended = new Promise<[number | null, string | null]>((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve([status, signal]));
  });
  const result = ended.then(([status, signal]) => ({
    status,
    signal,
    stdout,
    stderr,
    cwd,
    /** Standard output, which must be one JSON value. */
    json: () => JSON.parse(stdout),
  }));
  return { child, result };
}

/** Runs `gxb-cosim` as a user would. */
export function runCli(args: readonly string[], options?: CliOptions) {
  return startCli(args, options).result;
}
