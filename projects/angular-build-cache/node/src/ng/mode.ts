import { workspaceOf } from '../files/workspace';
import { GivenSettings } from '../settings/given-settings';
import { type Mode, modeOf } from '../settings/mode';

/** That of the workspace around the current folder. A wrong one is reported with the other settings. */
export function currentMode(): Mode {
  try {
    return modeOf(new GivenSettings(process.env, workspaceOf('.')));
  } catch {
    return 'on';
  }
}
