import { FEATURES } from './features';
import { LAYOUTS } from './layouts';
import { LIBRARIES } from './libraries';
import { NEW_VERSIONS } from './new-versions';
import { RANDOM_INPUTS } from './random-inputs';
import { SERVING } from './serving';
import { SETTINGS } from './settings';
import { STAGES } from './stages';

/** They need no test runner, as jest runs them beside Angular 21 and Node's own beside 22. */
export const NG_CASES: [name: string, test: () => Promise<void>][] = Object.entries({
  ...RANDOM_INPUTS,
  ...FEATURES,
  ...LAYOUTS,
  ...LIBRARIES,
  ...NEW_VERSIONS,
  ...SERVING,
  ...SETTINGS,
  ...STAGES,
});
