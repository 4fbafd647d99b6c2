import type { Project } from 'angular-build-cache/internal';
import type { Toolchain } from '../toolchain';
import { cliTarget } from './cli-target';
import type { CompilerTarget } from './compiler-target';
import { ngcTarget } from './ngc-target';
import { packagerTarget } from './packager-target';

export function compilerTargetOf({ root, target }: Project, { cli }: Toolchain): CompilerTarget {
  switch (target.name) {
    case 'ngc':
      return ngcTarget(root);
    case 'cli':
      return cliTarget(root, target, cli!);
    case 'ng-packagr':
      return packagerTarget(root, target);
  }
}
