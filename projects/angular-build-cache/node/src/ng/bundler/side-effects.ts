import { parentOf } from 'angular-build-cache/internal';
import type { PluginBuild, ResolveResult } from 'esbuild';
import { isAbsolute, normalize } from 'pathe';
import type { Snapshot } from '../inputs/snapshot';

/**
 * The CLI has esbuild resolve each file once more, only to learn whether it has side effects. That
 * is the same for all files of a package, unless its manifest names some, so one answer serves them.
 */
export class SideEffects {
  private readonly answers = new Map<string, Promise<ResolveResult>>();

  constructor(private readonly snapshot: Snapshot) {}

  async resolve(
    build: PluginBuild,
    ...[path, options]: Parameters<PluginBuild['resolve']>
  ): Promise<ResolveResult> {
    const owner = this.packageOf(normalize(path));
    if (owner === undefined) return build.resolve(path, options);
    if (!this.answers.has(owner)) this.answers.set(owner, build.resolve(path, options));
    return { ...(await this.answers.get(owner)!), path };
  }

  private packageOf(path: string): string | undefined {
    const { snapshot } = this;
    if (!isAbsolute(path) || snapshot.isLink(path)) return undefined;
    const folder = snapshot.packageAround(parentOf(path));
    if (folder === undefined) return '';
    const manifest = snapshot.manifestOf(folder);
    const namesFiles = [manifest?.['sideEffects'], manifest?.['browser']].some(
      (it) => typeof it === 'object',
    );
    return manifest && !namesFiles ? folder : undefined;
  }
}
