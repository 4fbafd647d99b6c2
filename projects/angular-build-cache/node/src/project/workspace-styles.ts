import {
  assertIncludePaths,
  assertStyleLanguage,
  type Files,
  type StyleOptions,
} from 'angular-build-cache/internal';
import { dirname, join, relative, resolve } from 'pathe';
import { objectOf, readJson } from '../files/read-json';
import { type Target, targetUsing } from './workspace-targets';

/** The style options as a file has them, unchecked. */
interface Written {
  readonly file: string;
  readonly includePaths: unknown;
  readonly inlineStyleLanguage: unknown;
  locate(path: string): string;
}

/** What the workspace says about the styles of the project that uses a tsconfig, if anything. */
export function workspaceStyles(tsconfigPath: string, files: Files): StyleOptions | undefined {
  const target = targetFor(tsconfigPath, files);
  if (!target) return undefined;
  const { file, includePaths, inlineStyleLanguage, locate } =
    ofLibrary(target, files) ?? ofApplication(target);
  assertIncludePaths(`includePaths in ${file}`, includePaths);
  assertStyleLanguage(`inlineStyleLanguage in ${file}`, inlineStyleLanguage);
  if (!includePaths && !inlineStyleLanguage) return undefined;
  const fromRoot = (path: string): string => relative(dirname(tsconfigPath), locate(path)) || '.';
  return {
    ...(includePaths && { includePaths: includePaths.map(fromRoot) }),
    ...(inlineStyleLanguage && { inlineStyleLanguage }),
  };
}

/** A tsconfig that no target names, such as one for a stricter check, goes by those that it extends. */
function targetFor(tsconfigPath: string, files: Files): Target | undefined {
  const chain = new Set([tsconfigPath]);
  for (const path of chain) {
    const target = targetUsing(path, files);
    if (target) return target;
    for (const base of [readJson(path, files)?.['extends']].flat().reverse()) {
      if (typeof base === 'string' && base.startsWith('.'))
        chain.add(resolve(dirname(path), base.replace(/(\.json)?$/, '.json')));
    }
  }
  return undefined;
}

function ofApplication({ file, options, locate }: Target): Written {
  const { includePaths } = objectOf(options['stylePreprocessorOptions']);
  return { file, includePaths, inlineStyleLanguage: options['inlineStyleLanguage'], locate };
}

/** ng-packagr takes them from a file of its own. */
function ofLibrary(target: Target, files: Files): Written | undefined {
  if (!/:(ng-packagr(-lite)?|package)$/.test(target.builder)) return undefined;
  const named = target.options['project'];
  const file =
    typeof named === 'string' ? target.locate(named) : join(target.projectRoot, 'ng-package.json');
  const { lib, inlineStyleLanguage } = readJson(file, files) ?? {};
  const includePaths = objectOf(lib)['styleIncludePaths'];
  return {
    file,
    includePaths,
    inlineStyleLanguage,
    locate: (path) => resolve(dirname(file), path),
  };
}
