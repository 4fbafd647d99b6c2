import { FEATURES } from './features';
import { LAYOUTS } from './layouts';
import { RANDOM_INPUTS } from './random-inputs';
import { SERVING } from './serving';
import { SETTINGS } from './settings';
import { STAGES } from './stages';

/** They need no test runner, as jest runs them beside Angular 21 and Node's own beside 22. */
export const NG_CASES: [name: string, test: () => Promise<void>][] = Object.entries({
  ...RANDOM_INPUTS,
  ...FEATURES,
  ...LAYOUTS,
  ...SERVING,
  ...SETTINGS,
  ...STAGES,
});
