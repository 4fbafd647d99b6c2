import type { Rule, Tree } from '@angular-devkit/schematics';
import type { TargetDefinition } from '@schematics/angular/utility';
import { posix } from 'node:path';
import { nodeOptionsIn, scopeOfEnvFile, withNodeOptions } from '../workspace/env-file';
import { appendParagraph, removeParagraph, textOf } from '../workspace/files';
import { isIgnoredByGit } from '../workspace/git-ignore';
import type { Project } from '../workspace/projects';
import { listed } from '../workspace/scripts';

const HOOK = '--import angular-build-cache/register';
const COMMENT = '# Has Nx run these tasks through angular-build-cache.';
/** Always hooked, as a plugin may infer them, or their executor may wrap one of Angular's. */
const USUAL_TARGETS = ['build', 'serve'];
const CACHED_EXECUTOR =
  /^(@angular\/build|@angular-devkit\/build-angular|@nx\/angular):(application|browser-esbuild|dev-server|unit-test|karma|library|package|ng-packagr(-lite)?)$/;
/** Git cannot check out a file on Windows that has any of these in its name. */
const UNFIT_FOR_A_FILE = /[<>:"/\\|?*]/;

/**
 * Nx loads `.env.<target>` for the tasks of that name alone. So the hook reaches no install step,
 * where the package is not there yet, and stays out of `.env`, which often holds secrets.
 */
export function hookNxTasks(projects: readonly Project[]): Rule {
  return (tree, { logger }) => {
    const all = [
      ...new Set([...USUAL_TARGETS, ...projects.flatMap(cachedTargetsOf).map(([name]) => name)]),
    ];
    const targets = all.filter((name) => !UNFIT_FOR_A_FILE.test(name));
    const added = targets.filter((name) => !textOf(tree, envFileOf(name)).includes(HOOK));
    for (const target of added) addHook(tree, target);
    if (added.length > 0) {
      const files = added.map(envFileOf).join(', ');
      logger.info(
        `Nx now runs these targets through the cache: ${listed(added)}. Commit ${files}.`,
      );
    }

    for (const name of all.filter((each) => !targets.includes(each))) {
      logger.warn(
        `The target "${name}" is not cached, as no file can have its name. Rename it, or run it with NODE_OPTIONS="${HOOK}".`,
      );
    }
    for (const file of targets.map(envFileOf).filter((each) => isIgnoredByGit(tree, each))) {
      logger.warn(
        `Git ignores ${file}, so CI will not get it. If it holds no secret, add "!${file}" to .gitignore.`,
      );
    }
    for (const path of rivalEnvFiles(tree, projects, targets)) {
      logger.warn(
        `${path} also sets NODE_OPTIONS, and Nx takes only one value for a task. Give both files all options, with "${HOOK}".`,
      );
    }
  };
}

export function unhookNxTasks(): Rule {
  return (tree) => {
    for (const file of tree.root.subfiles.filter((name) => name.startsWith('.env.'))) {
      const target = file.slice('.env.'.length);
      if (!textOf(tree, file).includes(HOOK)) continue;
      removeParagraph(tree, file, paragraphFor(tree, target));

      const text = textOf(tree, file);
      const options = nodeOptionsIn(text);
      if (!options?.includes(HOOK)) continue;
      const others = options.replace(` ${HOOK}`, '').replace(HOOK, '').trim();
      tree.overwrite(file, withNodeOptions(text, others));
      removeParagraph(tree, file, [COMMENT]);
      // An empty value would still hide that of another file.
      if (!others && text.includes(COMMENT)) removeParagraph(tree, file, ['NODE_OPTIONS=']);
    }
  };
}

const envFileOf = (target: string): string => `.env.${target}`;

const withHook = (options = ''): string => `${options} ${HOOK}`.trim();

const cachedTargetsOf = ({ targets }: Project): [string, TargetDefinition][] =>
  [...targets].filter(([, { builder }]) => CACHED_EXECUTOR.test(builder));

function addHook(tree: Tree, target: string): void {
  const file = envFileOf(target);
  const options = nodeOptionsIn(textOf(tree, file));
  if (options === undefined) appendParagraph(tree, file, paragraphFor(tree, target));
  else tree.overwrite(file, withNodeOptions(tree.readText(file), withHook(options)));
}

/** The shared files that the target's own file hides, in the order in which Nx reads them. */
const hiddenFilesOf = (target: string): string[] => [`.${target}.env`, '.env'];

/** It repeats the options that the tasks had so far, such as a larger heap. */
function paragraphFor(tree: Tree, target: string): string[] {
  const inherited = hiddenFilesOf(target)
    .map((file) => nodeOptionsIn(textOf(tree, file)))
    .find((options) => options !== undefined);
  const options = inherited?.includes(HOOK) ? inherited : withHook(inherited);
  return [COMMENT, `NODE_OPTIONS=${options.replace(/\s+/g, ' ')}`];
}

/** Files that give a hooked task other options, which either hide the hook or are hidden by it. */
function rivalEnvFiles(tree: Tree, projects: readonly Project[], targets: string[]): string[] {
  const cached = projects.filter((project) => cachedTargetsOf(project).length > 0);
  const configurations = cached
    .flatMap(cachedTargetsOf)
    .flatMap(([, target]) => Object.keys(target.configurations ?? {}));
  const scopes = ['', ...targets, ...configurations];
  const repeated = targets.flatMap(hiddenFilesOf);
  return [...new Set(['.', ...cached.map(({ root }) => posix.normalize(root))])]
    .flatMap((folder) =>
      tree
        .getDir(folder)
        .subfiles.filter((name) =>
          scopes.some((scope) => scope === scopeOfEnvFile(name)?.split('.')[0]),
        )
        .map((name) => posix.join(folder, name)),
    )
    .filter((path) => !repeated.includes(path))
    .filter((path) => nodeOptionsIn(textOf(tree, path))?.includes(HOOK) === false);
}
