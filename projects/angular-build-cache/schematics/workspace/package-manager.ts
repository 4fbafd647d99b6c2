import type { Tree } from '@angular-devkit/schematics';
import { readManifest } from './manifest';

const LOCKFILES = {
  pnpm: ['pnpm-lock.yaml'],
  yarn: ['yarn.lock'],
  bun: ['bun.lock', 'bun.lockb'],
  npm: ['package-lock.json'],
};

type PackageManager = keyof typeof LOCKFILES;

export const PACKAGE_MANAGERS = Object.keys(LOCKFILES) as PackageManager[];

/** The one that the workspace names, or else the one whose lockfile it has. */
function packageManagerOf(tree: Tree): PackageManager {
  const configured = ['/nx.json', '/angular.json']
    .filter((path) => tree.exists(path))
    .map((path) => (tree.readJson(path) as { cli?: { packageManager?: string } }).cli);
  const names = [
    ...configured.map((cli) => cli?.packageManager),
    readManifest(tree).packageManager?.split('@')[0],
    PACKAGE_MANAGERS.find((name) => LOCKFILES[name].some((path) => tree.exists(path))),
  ];
  return names.find((name): name is PackageManager => !!name && name in LOCKFILES) ?? 'npm';
}

export const runCommand = (tree: Tree, script: string): string =>
  `${packageManagerOf(tree)} run ${script}`;

export function uninstallCommand(tree: Tree, name: string): string {
  const manager = packageManagerOf(tree);
  return `${manager} ${manager === 'npm' ? 'uninstall' : 'remove'} ${name}`;
}
