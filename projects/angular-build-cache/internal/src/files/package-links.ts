import type { Files } from './files';
import { ancestorsOf, isInside, locate, nameOf, parentOf, relativePath } from './paths';

/**
 * Where the folder of a package really lies, which decides what its own dependencies are. Links
 * above it, such as a linked `node_modules` or checkout, are kept: they differ between machines.
 */
export function followPackageLink(files: Files, directory: string): string {
  const real = files.realPathOf(directory);
  if (real === directory) return directory;
  for (const above of ancestorsOf(parentOf(directory))) {
    if (nameOf(above).startsWith('@')) continue;
    const realAbove = files.realPathOf(above);
    if (isInside(realAbove, real)) return locate(above, relativePath(realAbove, real));
  }
  return real;
}
