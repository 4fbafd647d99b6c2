import { resolve } from 'pathe';
import type { Project } from '../../backend/project';
import type { OutputFile } from '../../backend/results';
import { isInside, locate, nameOf, parentOf, SOURCE_ENDING } from '../../files/paths';

const OUTPUT_ENDING = /^\.(([cm]?js|jsx|d\.[cm]?ts)(\.map)?|json)$/;

/** Tells whether `ngc` could write these files for a module. A forged record must get no other written. */
export function outputPlacesOf({
  root,
  compilerOptions: { outDir, declarationDir },
}: Project): (files: readonly OutputFile[], source: string) => boolean {
  const folders = [outDir, declarationDir].flatMap((it) =>
    typeof it === 'string' ? resolve(root, it) : [],
  );
  return (files, source) => {
    const stem = nameOf(source).replace(SOURCE_ENDING, '');
    return files.every(([relativePath]) => {
      const path = locate(root, relativePath);
      const name = nameOf(path);
      const ending = name.slice(stem.length);
      return (
        name.startsWith(stem) &&
        OUTPUT_ENDING.test(ending) &&
        (ending === '.json') === source.endsWith('.json') &&
        path !== source &&
        (folders.some((folder) => isInside(folder, path)) ||
          (outDir === undefined && parentOf(path) === parentOf(source)))
      );
    });
  };
}
