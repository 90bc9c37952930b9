export type Tone = 'good' | 'bad' | 'warning' | 'strong' | 'faint';

/** What the reader's terminal can show. */
export interface Style {
  readonly columns: number;
  readonly color: boolean;
}

const TONE_CODES: Record<Tone, string> = { good: '1;32', bad: '1;31', warning: '33', strong: '1', faint: '2' };
const PIPE_COLUMNS = 120;
const FEWEST_COLUMNS = 30;

export function detectStyle(
  stream: { readonly isTTY?: boolean; readonly columns?: number } = process.stdout,
  env: NodeJS.ProcessEnv = process.env,
): Style {
  const columns = (stream.isTTY && stream.columns) || Math.trunc(Number(env.COLUMNS)) || PIPE_COLUMNS;
  const wanted = env.FORCE_COLOR ? !['0', 'false'].includes(env.FORCE_COLOR) : stream.isTTY && env.TERM !== 'dumb';
  return { columns: Math.max(columns, FEWEST_COLUMNS), color: Boolean(wanted) && !env.NO_COLOR };
}

export function paint(style: Style, tone: Tone | undefined, text: string): string {
  return style.color && tone && text ? `\x1b[${TONE_CODES[tone]}m${text}\x1b[0m` : text;
}

/** Breaks a sentence at spaces. A word longer than the line, such as a path, stays whole so that it can be copied. */
export function wrap(text: string, columns: number, hangingIndent = '  '): string[] {
  const [first, ...words] = text.split(' ');
  const lines = [first];
  for (const word of words) {
    const last = lines.length - 1;
    if (lines[last].length + 1 + word.length <= columns || !lines[last].trim()) lines[last] += ` ${word}`;
    else lines.push(hangingIndent + word);
  }
  return lines;
}

/** Shortens text from the middle, since both ends of a signal's path tell something. */
export function clip(text: string, columns: number): string {
  if (text.length <= columns) return text;
  const head = Math.floor((columns - 2) / 3);
  return `${text.slice(0, head)}..${text.slice(text.length - (columns - 2 - head))}`;
}
