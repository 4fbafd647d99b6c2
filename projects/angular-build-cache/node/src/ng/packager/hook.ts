import type { NgPackagr } from '../internals/ng-packagr';
import type { BuilderContext } from '../internals/shapes';
import { sayNotCached } from '../say';
import type { PackagerIntegration } from './packager-integration';

/** `takeTarget` gives the target for which a builder of the CLI has just called ng-packagr, if any. */
export function hookPackager(
  packager: NgPackagr,
  takeTarget: () => BuilderContext['target'],
): void {
  // Loaded for the first build: some tools load ng-packagr and compile nothing.
  let integration: Promise<PackagerIntegration> | undefined;
  try {
    packager.wrapPackages(async (project, options) => {
      const target = takeTarget();
      try {
        packager.assertKnownMajor();
        integration ??= import('./packager-integration').then(
          (it) => new it.PackagerIntegration(packager),
        );
        return await (await integration).open(project, options, target);
      } catch (error) {
        sayNotCached(error);
        return undefined;
      }
    });
  } catch (error) {
    sayNotCached(error);
  }
}
