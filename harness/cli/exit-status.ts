import type { Verdict } from '../compare/result.js';

export const EXIT_STATUS: Readonly<Record<Verdict, number>> = { match: 0, mismatch: 1, error: 2 };
