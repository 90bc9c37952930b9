const QUIET_MS = 700;
const REDRAW_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

type Terminal = Pick<NodeJS.WriteStream, 'isTTY' | 'write'>;

/** Runs `work`, and shows how far it has come (0 to 1, if known) on a terminal once it has taken a while. */
export async function withProgress<T>(
  label: string,
  work: (onProgress: (done: number | undefined) => void) => Promise<T>,
  terminal: Terminal = process.stderr,
  now: () => number = Date.now,
): Promise<T> {
  const start = now();
  let due = terminal.isTTY && process.env.TERM !== 'dumb' ? start + QUIET_MS : Infinity;
  let isShown = false;
  try {
    return await work((done) => {
      if (now() < due) return;
      due = now() + REDRAW_MS;
      isShown = true;
      const percent = done === undefined ? '' : `${Math.floor(100 * done)}%, `;
      terminal.write(`${CLEAR_LINE}${label}: ${percent}${Math.round((now() - start) / 1000)} s`);
    });
  } finally {
    if (isShown) terminal.write(CLEAR_LINE);
  }
}
