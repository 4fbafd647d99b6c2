import { resolve } from 'pathe';
import type { Project } from '../../backend/project';
import type { OutputFile } from '../../backend/results';
import type { Output } from '../../emit/output.kind';
import { isInside, locate, relativePath } from '../../files/paths';

// Without `rootDir`, Angular writes a component's path from the current folder into its code.

const DEBUG_INFO =
  /^(.*\bi\d+(?:_\d+)?\.ɵsetClassDebugInfo\(.*?, filePath: )"[\w./-]+"(, lineNumber: )/gm;
/** In these, the path also goes into names, ids and the places of elements. */
const OTHER_USES = /ngI18nClosureMode|ɵɵreplaceMetadata|ɵɵattachSourceLocations/;

/** A module's code as the CLI would emit it from this build's folder, or `undefined` if in doubt. */
export function asRunFromHere(
  { files, workingDirectory: there }: Output,
  source: string,
  { root, workingDirectory: here }: Project,
): OutputFile[] | undefined {
  // The CLI takes a module's code under the module's own path.
  if (files.some(([path]) => locate(root, path) !== source)) return undefined;
  if (there === here || files.length === 0) return files;
  const [[path, code]] = files;
  const mentions = code.split('ɵsetClassDebugInfo').length - 1;
  if (mentions === 0) return files;

  const folder = resolve(root, here ?? '.');
  const name = relativePath(folder, source);
  const isPlain = isInside(folder, source) && /^[\w./-]+$/.test(name) && !OTHER_USES.test(code);
  if (!isPlain || code.match(DEBUG_INFO)?.length !== mentions) return undefined;
  return [[path, code.replace(DEBUG_INFO, `$1"${name}"$2`)]];
}
