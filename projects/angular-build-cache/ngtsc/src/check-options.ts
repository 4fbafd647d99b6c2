import { relativePath } from 'angular-build-cache/internal';
import { isAbsolute } from 'pathe';
import type ts from 'typescript';

/**
 * Options that change no diagnostic of a module's types or templates. Any other counts, so a new one
 * errs towards checking.
 */
const UNCHECKED = [
  // What is emitted, and where. `noEmit` hides a few errors, for which the checker looks.
  'noEmit noEmitOnError emitDeclarationOnly outDir removeComments newLine suppressOutputPathCheck',
  'sourceMap inlineSourceMap inlineSources mapRoot sourceRoot declarationMap',
  'supportTestBed supportJitMode _enableHmr _useTypeScriptTranspilation',
  'enableResourceInlining annotationsAs allowEmptyCodegenFiles',
  // These say which files there are, and where imports lead. A key has what came of that.
  'customConditions preserveSymlinks types',
  'basePath genDir configFilePath incremental tsBuildInfoFile',
].flatMap((line) => line.split(' '));
const DEFAULTS: ts.CompilerOptions = {
  declaration: false,
  composite: false,
  externalRuntimeStyles: false,
  compilationMode: 'full',
};

/**
 * The options that a verdict depends on, in the same words for `ngc` and the CLI. There is none where
 * an output or an error depends on all modules being checked.
 */
export function checkOptionsIn(options: ts.CompilerOptions, root: string): string | undefined {
  if (options.declaration || options.composite || options['compilationMode'] === 'partial')
    return undefined;
  const kept = Object.entries(options)
    .filter(
      ([name, value]) => value != null && value !== DEFAULTS[name] && !UNCHECKED.includes(name),
    )
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify(kept, (_, value: unknown) =>
    typeof value === 'string' && isAbsolute(value) ? relativePath(root, value) : value,
  );
}
