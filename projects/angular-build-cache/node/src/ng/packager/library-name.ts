import { NodeDisk } from '../../files/node-disk';
import { defaultConfigurationOf } from '../../project/workspace-targets';
import type { BuilderContext } from '../internals/shapes';
import type { BuildName } from '../reporter';

/** ng-packagr knows only its package. The CLI's builder has the target, and Nx tells its tasks. */
export function nameOfLibrary(
  target: BuilderContext['target'],
  packageName: string,
  root: string,
): BuildName {
  const { NX_TASK_TARGET_PROJECT: project, NX_TASK_TARGET_CONFIGURATION: configuration } =
    process.env;
  if (!target) return { project: project ?? packageName, configuration: configuration ?? '' };
  return {
    project: target.project,
    configuration: target.configuration || defaultConfigurationOf(target, root, new NodeDisk()),
  };
}
