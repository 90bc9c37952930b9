/** Whether `text` fits a pattern in which `*` stands for any characters and `?` for one. */
function fits(pattern: string, text: string): boolean {
  let inPattern = 0;
  let inText = 0;
  let star = -1;
  let textAtStar = 0;
  while (inText < text.length) {
    if (pattern[inPattern] === '*') {
      star = inPattern++;
      textAtStar = inText;
    } else if (pattern[inPattern] === '?' || pattern[inPattern] === text[inText]) {
      inPattern++;
      inText++;
    } else if (star < 0) return false;
    else {
      inPattern = star + 1;
      inText = ++textAtStar;
    }
  }
  while (pattern[inPattern] === '*') inPattern++;
  return inPattern === pattern.length;
}

/**
 * The items that a pattern names, by any of their names or by a scope above them.
 * Only if it names none from the top may it start at an inner scope, so `data` finds `tb.dut.data`.
 */
export function matching<T extends { readonly names: readonly string[] }>(pattern: string, items: readonly T[]): T[] {
  const named = (start: string): T[] => {
    const below = `${start}.*`;
    return items.filter(({ names }) => names.some((name) => fits(start, name) || fits(below, name)));
  };
  const fromTop = named(pattern);
  return fromTop.length > 0 ? fromTop : named(`*.${pattern}`);
}
