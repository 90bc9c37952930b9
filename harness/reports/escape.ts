/** Keeps users' text as text in each kind of output. */

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu;

function spellOut(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16).padStart(4, '0')}`;
}

/** One line, with the characters that would steer a terminal or break XML spelt out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, spellOut);
}

/** Like `printable`, for a message that may run over several lines. */
export function printableLines(text: string): string[] {
  return text.split(/\r?\n/).map((line) => printable(line.replaceAll('\t', '    ')));
}

/** For the text and the quoted attributes of HTML and XML. */
export function markup(text: string): string {
  return printableLines(text)
    .join('\n')
    .replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A command that a POSIX shell splits back into the same words. */
export function shellCommand(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ');
}
