/** Writes GTKWave save files (`.gtkw`) and the translate filters that they refer to. */

/** A variable of the dump. `path` is dotted and has no bit range. */
interface DumpVariable {
  readonly path: string;
  readonly width: number;
}

/** Bits `lsb` to `lsb + count - 1` of a variable declared `[width - 1:0]`. */
interface BitField {
  readonly variable: DumpVariable;
  readonly lsb: number;
  readonly count: number;
}

export interface SavedTrace {
  readonly label: string;
  /** Joined into one vector, most significant first. */
  readonly fields: readonly BitField[];
  readonly format: keyof typeof FORMAT_FLAGS;
  readonly color?: keyof typeof COLORS;
  /** Absolute path of a file made by `filterText`. The format must be `hex`. */
  readonly filter?: string;
}

export interface TraceGroup {
  readonly name: string;
  readonly collapsed?: boolean;
  readonly traces: readonly SavedTrace[];
}

export interface SaveFile {
  /** Both absolute: GTKWave then finds the dump from any working directory, even after the folder has moved. */
  readonly dumpPath: string;
  readonly savePath: string;
  /** The stretch that fills the window, in the dump's time units. */
  readonly view: { readonly start: bigint; readonly end: bigint };
  /** The time whose values are shown beside the names. */
  readonly cursor?: bigint;
  /** At most 26 are kept. */
  readonly markers?: readonly { readonly name: string; readonly time: bigint }[];
  readonly groups: readonly TraceGroup[];
}

export interface FilterEntry {
  readonly value: number;
  readonly text: string;
  /** An X11 colour name, for the background. */
  readonly color?: string;
}

const FORMAT_FLAGS = { binary: 0x28, hex: 0x22, decimal: 0x24, ascii: 0x820, real: 0x420 } as const;
const COLORS = { red: 1, orange: 2, yellow: 3, green: 4, blue: 5, indigo: 6, violet: 7 } as const;
const FILTERED = 0x2000;
const GROUP_START = 0x800200;
const GROUP_END = 0x1000200;
const COLLAPSED = 0x400000;
const HIDDEN = 0x1000;

const MARKER_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const WINDOW = { width: 1400, height: 800, namesWidth: 380, wavesWidth: 960 };
/** At zoom z, GTKWave draws 2^-z time units in this many pixels. */
const PIXELS_PER_FRAME = 200;

const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');

/** GTKWave ends an alias at a brace, and shows it from its first backslash or else from its last dot. */
function alias(label: string): string {
  const text = oneLine(label).replaceAll('{', '(').replaceAll('}', ')');
  if (!text.includes('\\')) return text.replaceAll('.', '/');
  return text.startsWith('\\') ? text : `\\${text}`;
}

function nameInDump({ path, width }: DumpVariable): string {
  return width > 1 ? `${oneLine(path)}[${width - 1}:0]` : oneLine(path);
}

/** A save file counts a vector's bits from the left. */
function bitNames({ variable, lsb, count }: BitField): string[] {
  if (variable.width === 1) return [nameInDump(variable)];
  return Array.from({ length: count }, (_, n) => `(${variable.width - lsb - count + n})${nameInDump(variable)}`);
}

function traceLines(trace: SavedTrace, filters: string[]): string[] {
  const lines = [`@${(FORMAT_FLAGS[trace.format] | (trace.filter ? FILTERED : 0)).toString(16)}`];
  if (trace.filter) {
    if (!filters.includes(trace.filter)) filters.push(trace.filter);
    lines.push(`^${filters.indexOf(trace.filter) + 1} ${oneLine(trace.filter)}`);
  }
  if (trace.color) lines.push(`[color] ${COLORS[trace.color]}`);
  const [{ variable, count }] = trace.fields;
  if (trace.fields.length === 1 && count === variable.width) {
    return [...lines, `+{${alias(trace.label)}} ${nameInDump(variable)}`];
  }
  const bits = trace.fields.flatMap(bitNames);
  return [...lines, `${bits.length === 1 ? '+' : '#'}{${alias(trace.label)}} ${bits.join(' ')}`];
}

function groupLines({ name, collapsed, traces }: TraceGroup, filters: string[]): string[] {
  const bracket = (flags: number): string[] => [`@${flags.toString(16)}`, `-${oneLine(name)}`];
  return [
    ...bracket(GROUP_START | (collapsed ? COLLAPSED : 0)),
    ...traces.flatMap((trace) => traceLines(trace, filters)),
    ...bracket(GROUP_END | (collapsed ? COLLAPSED | HIDDEN : 0)),
  ];
}

export function saveFileText({ dumpPath, savePath, view, cursor, markers = [], groups }: SaveFile): string {
  const unitsPerFrame = (Number(view.end - view.start) * PIXELS_PER_FRAME) / WINDOW.wavesWidth;
  const zoom = -Math.log2(Math.max(unitsPerFrame, 1));
  const markerTimes = [...MARKER_LETTERS].map((_, n) => markers.at(n)?.time ?? -1n);
  const filters: string[] = [];
  const lines = [
    `[dumpfile] "${oneLine(dumpPath)}"`,
    `[savefile] "${oneLine(savePath)}"`,
    `[timestart] ${view.start}`,
    `[size] ${WINDOW.width} ${WINDOW.height}`,
    '[pos] -1 -1',
    `*${zoom.toFixed(6)} ${cursor ?? -1} ${markerTimes.join(' ')}`,
    ...markers
      .slice(0, MARKER_LETTERS.length)
      .map(({ name }, n) => `[markername] ${MARKER_LETTERS[n]}${oneLine(name)}`),
    '[sst_expanded] 0',
    '[sst_width] 1',
    `[signals_width] ${WINDOW.namesWidth}`,
    ...groups.flatMap((group) => groupLines(group, filters)),
  ];
  return `${lines.join('\n')}\n`;
}

/** A translate filter for a trace of `width` bits, keyed as GTKWave displays it: in zero-padded hexadecimal. */
export function filterText(width: number, entries: readonly FilterEntry[]): string {
  const digits = Math.ceil(width / 4);
  const line = ({ value, text, color }: FilterEntry): string =>
    `${value.toString(16).toUpperCase().padStart(digits, '0')} ${color ? `?${color}?` : ''}${oneLine(text)}\n`;
  return entries.map(line).join('');
}
