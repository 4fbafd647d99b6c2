import { describe, test } from 'node:test';
import { NG_CASES } from '../ng/cases';

describe('the cached ng', () => {
  for (const [name, run] of NG_CASES) test(name, { timeout: 600_000 }, run);
});
