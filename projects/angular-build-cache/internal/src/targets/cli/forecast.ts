import { outputKind } from '../../emit/output.kind';
import { isDeclarationFile, isInPackage } from '../../files/paths';
import type { BuildContext } from '../../program/build-context';
import type { Program } from '../../program/program-reader';

/** What the bundler will most likely get. It is a guess, and no result may rest on it. */
export interface Forecast {
  /** The names by which the project imports from packages. */
  readonly packages: readonly string[];
  /** By its path, the code that a module had last. */
  readonly modules: ReadonlyMap<string, string>;
}

export function forecastOf({ engine }: BuildContext, { files }: Program): Forecast {
  const [packages, modules] = [new Set<string>(), new Map<string, string>()];
  for (const { path, subject, links, outline } of files) {
    if (isInPackage(path) || isDeclarationFile(path)) continue;
    for (const link of links) {
      const { kind, name } = outline.references[link.reference];
      if (kind === 'import' && isInPackage(link.path) && !name.startsWith('.')) packages.add(name);
    }
    const code = engine.latestOf(outputKind, subject)?.files[0]?.[1];
    if (code !== undefined) modules.set(path, code);
  }
  return { packages: [...packages], modules };
}
