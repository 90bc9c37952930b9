/** A dump that cannot be read or written. The message names the file, the line where there is one, and the cause. */
export class VcdError extends Error {
  override readonly name = 'VcdError';
}

export function errorAtLine(file: string, line: number, cause: string): VcdError {
  return new VcdError(`${file}:${line}: ${cause}`);
}

/** Quotes text from a file for a message: short, and with no control characters. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`;
}
