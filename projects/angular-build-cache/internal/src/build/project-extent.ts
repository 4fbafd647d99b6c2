import { resolve } from 'pathe';
import type { Project } from '../backend/project';
import type { Extent } from '../engine/read-guard';
import { isInside, parentOf, SOURCE_ENDING } from '../files/paths';

/** The folders that a project's options and root files name. */
export function extentOf({ root, compilerOptions: options, rootFiles, styles }: Project): Extent {
  const located = (values: unknown[], base = root): string[] =>
    values
      .flat()
      .flatMap((value) => (typeof value === 'string' ? resolve(base, value.split('*')[0]) : []));
  const [baseUrl = root] = located([options['baseUrl']]);
  const mapped = located(Object.values(options['paths'] ?? {}), baseUrl);
  return {
    origins: styles.includePaths,
    folders: [
      root,
      baseUrl,
      ...located([options['rootDir'], options['rootDirs'], options['typeRoots']]),
      ...mapped.map((path) => (SOURCE_ENDING.test(path) ? parentOf(path) : path)),
      ...rootFiles.filter((path) => !isInside(root, path)).map((path) => parentOf(path)),
    ],
  };
}
