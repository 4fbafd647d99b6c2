import { parentOf } from 'angular-build-cache/internal';
import type { PluginBuild, ResolveResult } from 'esbuild';
import { isAbsolute, join, normalize } from 'pathe';
import type { Snapshot } from '../inputs/snapshot';

/**
 * The CLI has esbuild resolve each file once more, only to learn whether it has side effects. That
 * is the same for all files of a package, unless its manifest names some, so one answer serves them.
 */
export class SideEffects {
  /** By the package, or by a file that has an answer of its own. */
  private readonly answers = new Map<string, Promise<ResolveResult>>();

  constructor(private readonly snapshot: Snapshot) {}

  async resolve(
    build: PluginBuild,
    ...[path, options]: Parameters<PluginBuild['resolve']>
  ): Promise<ResolveResult> {
    if (!isAbsolute(path)) return build.resolve(path, options);
    const owner = this.packageOf(normalize(path));
    const key = owner ?? path;
    if (!this.answers.has(key)) this.answers.set(key, build.resolve(path, options));
    const answer = await this.answers.get(key)!;
    return owner === undefined ? answer : { ...answer, path };
  }

  /** What the answer will be, unless a manifest names files. */
  guess(path: string): boolean {
    const folder = this.snapshot.packageAround(parentOf(path));
    return folder === undefined || this.snapshot.manifestOf(folder)?.['sideEffects'] !== false;
  }

  private packageOf(path: string): string | undefined {
    const { snapshot } = this;
    if (snapshot.isLink(path)) return undefined;
    const folder = snapshot.packageAround(parentOf(path));
    if (folder === undefined) return '';
    const manifest = snapshot.manifestOf(folder);
    if (!manifest || typeof manifest['sideEffects'] === 'object') return undefined;
    const { browser } = manifest;
    // Most are names of packages. One of a file may lack its extension, or have more of them.
    const replaced = Object.keys((typeof browser === 'object' && browser) || {});
    const isNamed = replaced
      .map((name) => join(folder, name))
      .some((it) => path.startsWith(it) || it.startsWith(path));
    return isNamed ? undefined : folder;
  }
}
