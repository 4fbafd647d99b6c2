import { FEATURES } from './features';
import { LAYOUTS } from './layouts';
import { SERVING } from './serving';
import { SETTINGS } from './settings';

/** They need no test runner, as jest runs them beside Angular 21 and Node's own beside 22. */
export const NG_CASES: [name: string, test: () => Promise<void>][] = Object.entries({
  ...FEATURES,
  ...LAYOUTS,
  ...SERVING,
  ...SETTINGS,
});
