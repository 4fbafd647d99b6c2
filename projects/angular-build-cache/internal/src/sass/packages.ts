import { basename, join } from 'pathe';
import { exports as resolveExports, type Package } from 'resolve.exports';
import { messageOf } from '../errors';
import { ancestorsOf } from '../files/paths';
import type { Recorder } from '../files/recorder';

/** Those with which `ng build` bundles the styles of a production build. */
const CONDITIONS = ['style', 'sass', 'less', 'browser', 'production'];
const MAIN_FIELDS = ['style', 'sass'];

type Manifest = Partial<Package>;

/**
 * The path that a name such as `kit/colors` stands for in `ng build`: the file that the package's
 * manifest gives, or else that path in the package, to which Sass adds an ending.
 */
export function findInPackages(files: Recorder, url: string, from: string): string | undefined {
  const [, name, subpath] = /^((?:@[^/]+\/)?[^/.][^/]*)(.*)$/.exec(url) ?? [];
  const directory = name && packageDirectory(files, name, from);
  if (!directory) return undefined;
  const manifest = manifestIn(files, directory, name);
  const path = join(directory, subpath);
  if (!manifest.exports) return mainFileOf(files, path, url) ?? path;

  const exported = (entry: string): string | undefined => {
    const target = targetOf({ ...manifest, name }, entry);
    return target && fileAt(files, join(directory, target));
  };
  // The Angular CLI finds a package's folder by its manifest, so hiding that hides all the rest.
  return exported(`.${subpath}`) ?? (exported('./package.json') && path);
}

function packageDirectory(files: Recorder, name: string, from: string): string | undefined {
  for (const above of ancestorsOf(from)) {
    if (basename(above) === 'node_modules') continue;
    const packages = join(above, 'node_modules');
    const found = files.kindOf(packages) === 'directory' && files.packageAt(join(packages, name));
    if (found) return found;
  }
  return undefined;
}

function mainFileOf(files: Recorder, directory: string, name: string): string | undefined {
  if (files.kindOf(directory) !== 'directory') return undefined;
  const manifest = manifestIn(files, directory, name);
  for (const field of MAIN_FIELDS) {
    const main: unknown = manifest[field];
    const found = typeof main === 'string' && fileAt(files, join(directory, main));
    if (found) return found;
  }
  return undefined;
}

function targetOf(manifest: Package, entry: string): string | undefined {
  try {
    const targets = resolveExports(manifest, entry, { conditions: CONDITIONS, unsafe: true });
    return targets?.find((target) => target.startsWith('./'));
  } catch {
    // It throws for an entry that is not exported.
    return undefined;
  }
}

function manifestIn(files: Recorder, directory: string, name: string): Manifest {
  const text = files.textOf(join(directory, 'package.json')) ?? '{}';
  try {
    return (JSON.parse(text) as Manifest | null) ?? {};
  } catch (cause) {
    throw new Error(`The package.json of "${name}" is malformed: ${messageOf(cause)}`, { cause });
  }
}

const fileAt = (files: Recorder, path: string): string | undefined =>
  files.kindOf(path) === 'file' ? path : undefined;
