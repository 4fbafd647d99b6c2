import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { scratchFolder } from './scratch';

/** The text of each file under `folder` of `root`, by its path from `root`. */
export function filesUnder(root: string, folder = 'out'): Record<string, string> {
  if (!existsSync(join(root, folder))) return {};
  return Object.fromEntries(
    readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(root, path), readFileSync(path, 'utf8')]),
  );
}

/** An empty project folder in which the built package is installed, beside the workspace's. */
export function projectWithPackage(): string {
  const top = scratchFolder();
  const root = join(top, 'app');
  mkdirSync(join(root, 'node_modules'), { recursive: true });
  symlinkSync(resolve('node_modules'), join(top, 'node_modules'), 'junction');
  const installed = join(root, 'node_modules/angular-build-cache');
  symlinkSync(resolve('dist/angular-build-cache'), installed, 'junction');
  return root;
}
