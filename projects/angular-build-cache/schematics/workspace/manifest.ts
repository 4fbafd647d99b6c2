import type { Tree } from '@angular-devkit/schematics';
import { lineEndOf } from './files';

const MANIFEST = '/package.json';

export type Fields = Partial<Record<string, string>>;

export interface Manifest {
  readonly packageManager?: string;
  readonly scripts?: Fields;
  readonly dependencies?: Fields;
  readonly devDependencies?: Fields;
  readonly 'angular-build-cache'?: unknown;
}

export const readManifest = (tree: Tree): Manifest => tree.readJson(MANIFEST) as Manifest;

/** A field that is `undefined`, at any depth, is deleted. Indentation and line ends stay. */
export function updateManifest(tree: Tree, changed: Manifest): void {
  const text = tree.readText(MANIFEST);
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? 2;
  const json = JSON.stringify({ ...readManifest(tree), ...changed }, null, indent);
  tree.overwrite(
    MANIFEST,
    json.replaceAll('\n', lineEndOf(text)) + text.slice(text.trimEnd().length),
  );
}
