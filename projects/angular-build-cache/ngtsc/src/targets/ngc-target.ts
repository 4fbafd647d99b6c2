import type { CompilerTarget } from './compiler-target';
import { plainEmitter } from './plain-emitter';

export const ngcTarget = (root: string): CompilerTarget => ({
  basePath: root,
  replacements: new Map(),
  // It may put absolute paths into an output.
  untrackedOptions: ['_enableHmr'],
  reportsGlobalErrors: false,
  listsDirectiveApis: true,
  createEmitter: plainEmitter,
});
