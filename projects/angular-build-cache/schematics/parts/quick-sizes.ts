import { type Rule, SchematicsException } from '@angular-devkit/schematics';
import { readManifest, updateManifest } from '../workspace/manifest';

const KEY = 'angular-build-cache';

const isSettings = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Turns quick sizes on in the workspace's settings, unless those have made a choice. */
export function addQuickSizes(): Rule {
  return (tree, { logger }) => {
    const { [KEY]: settings = {} } = readManifest(tree);
    if (!isSettings(settings)) {
      throw new SchematicsException(
        `angular-build-cache: "${KEY}" in package.json is ${JSON.stringify(settings)}, but must be an object of settings. Correct it or delete it.`,
      );
    }
    if ('sizes' in settings) return;
    updateManifest(tree, { [KEY]: { ...settings, sizes: 'quick' } });
    logger.info(
      `Quick sizes are on: the build's log estimates the transfer size of scripts. To measure it, set "sizes" to "exact" under "${KEY}" in package.json.`,
    );
  };
}

export function removeQuickSizes(): Rule {
  return (tree) => {
    const settings = readManifest(tree)[KEY];
    if (!isSettings(settings)) return;
    const { sizes, ...others } = settings;
    if (sizes !== 'quick') return;
    updateManifest(tree, { [KEY]: Object.keys(others).length > 0 ? others : undefined });
  };
}
