/** Mutants that no test can kill, because no port can tell them from the twin, each with the reason. */
export const EQUIVALENT = new Map<string, string>([]);
