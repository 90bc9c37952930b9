/** Numbers the names from 0, as an enum would. Unlike an enum's, these members are constants to the JavaScript engine. */
export function numbered<const Name extends string>(...names: Name[]): Readonly<Record<Name, number>> {
  return Object.fromEntries(names.map((name, index) => [name, index])) as Record<Name, number>;
}
