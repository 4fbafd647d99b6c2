import type { Rule, Tree } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import { posix } from 'node:path';
import { filesUnder, textOf } from '../workspace/files';
import type { Project } from '../workspace/projects';

const BROWSER = 'angular-build-cache/browser';
const NAMES = ['provideBuildCache', 'withWorkerCompiler', 'withIndexedDbStore'];
// By text, as the TypeScript of a workspace that drops this package may be one that it cannot use.
// A formatter may have broken the lines since.
const CALL = String.raw`provideBuildCache\(\s*withWorkerCompiler\(\),\s*withIndexedDbStore\(\),?\s*\)`;
const AFTER_ANOTHER = String.raw`,\s*${CALL}(?=\s*[,\]])`;
const AT_THE_START = String.raw`(?<=[[\n]\s*)${CALL}\s*(,\s*|(?=\]))`;
const PROVIDER = new RegExp(`${AFTER_ANOTHER}|${AT_THE_START}`);
const IMPORT =
  /^import \{([^}]*)\} from ['"]angular-build-cache(?:\/browser)?['"];?[ \t]*(?:\r?\n)?/gm;
/** Elsewhere, such as in a route, the same call is the user's own. */
const HAS_ROOT_PROVIDERS = /\bApplicationConfig\b|\bbootstrap(Application\(|:)/;

const isAppCode = (path: string): boolean => path.endsWith('.ts') && !path.endsWith('.spec.ts');

export function addWorkerProviders(project: Project): Rule {
  return (tree, { logger }) => {
    if (findCall(tree, project, 'withWorkerCompiler')) return;
    const provider = findCall(tree, project, 'provideBuildCache');
    if (provider) {
      // That call is the user's design, perhaps for one route, so it is theirs to change.
      logger.warn(`Add withWorkerCompiler() from ${BROWSER} to provideBuildCache in ${provider}.`);
      return;
    }
    if (!canFindEntry(project)) {
      logger.warn(
        `Add provideBuildCache(withWorkerCompiler(), withIndexedDbStore()) to the providers of "${project.name}". The features are in ${BROWSER}.`,
      );
      return;
    }
    return addRootProvider(project.name, ({ code, external }) => {
      const provide = external('provideBuildCache', 'angular-build-cache');
      const compiler = external('withWorkerCompiler', BROWSER);
      const store = external('withIndexedDbStore', BROWSER);
      return code`${provide}(${compiler}(), ${store}())`;
    });
  };
}

/** `addRootProvider` reads `browser` for Angular's own builders alone, and knows no tokens of Nx. */
function canFindEntry({ targets }: Project): boolean {
  const { builder = '', options = {} } = targets.get('build') ?? {};
  const isAngulars = /^@angular.*:application$/.test(builder);
  const entry = isAngulars ? (options['browser'] ?? 'main.ts') : options['main'];
  return typeof entry === 'string' && !entry.includes('{');
}

/** A source file of the project, tests aside, that calls the function. */
function findCall(tree: Tree, { root, sourceRoot }: Project, name: string): string | undefined {
  let found: string | undefined;
  tree.getDir(sourceRoot ?? posix.join(root, 'src')).visit((path) => {
    if (isAppCode(path) && tree.readText(path).includes(`${name}(`)) found ??= path.slice(1);
  });
  return found;
}

export function removeWorkerProviders(): Rule {
  return (tree) => {
    for (const path of filesUnder(tree.root, tree).filter(isAppCode)) {
      const text = textOf(tree, path);
      if (!PROVIDER.test(text) || !HAS_ROOT_PROVIDERS.test(text)) continue;
      tree.overwrite(path, withoutUnusedImports(text.replace(PROVIDER, '')));
    }
  };
}

function withoutUnusedImports(text: string): string {
  const code = text.replace(IMPORT, '');
  const isUnused = (name: string): boolean => NAMES.includes(name) && !code.includes(name);
  return text.replace(IMPORT, (statement, list: string) => {
    const names = list.split(',').flatMap((name) => name.trim() || []);
    if (!names.some(isUnused)) return statement;
    const kept = names.filter((name) => !isUnused(name));
    return kept.length > 0 ? statement.replace(list, () => ` ${kept.join(', ')} `) : '';
  });
}
