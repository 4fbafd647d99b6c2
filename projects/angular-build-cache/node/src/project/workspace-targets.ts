import { ancestorsOf, type Files } from 'angular-build-cache/internal';
import { dirname, join, relative, resolve } from 'pathe';
import { type Json, objectOf, readJson } from '../files/read-json';

/** A target of a project in `angular.json` or an Nx `project.json`, as one configuration has it. */
export interface Target {
  /** The file that declares it. */
  readonly file: string;
  /** The builder or executor. */
  readonly builder: string;
  readonly options: Json;
  readonly projectRoot: string;
  /** Makes a path in the options absolute. */
  locate(path: string): string;
}

interface WorkspaceProject {
  readonly file: string;
  readonly workspaceRoot: string;
  readonly root: string;
  readonly targets: Json;
}

/** The target that compiles with a tsconfig. Of several, a project's `build` is taken. */
export function targetUsing(tsconfigPath: string, files: Files): Target | undefined {
  const all = projectsAround(dirname(tsconfigPath), files).flatMap((project) =>
    Object.keys(project.targets).map((name) => ({ project, name })),
  );
  all.sort((a, b) => Number(b.name === 'build') - Number(a.name === 'build'));
  for (const { project, name } of all) {
    const target = variantsOf(project, name).find((it) => tsconfigOf(it) === tsconfigPath);
    if (!target) continue;
    if (!isUnitTest(target)) return target;
    // Unit tests have no style options of their own.
    const [, built, configuration] = String(target.options['buildTarget'] ?? '').split(':');
    return configured(project, built || 'build', configuration ?? 'development');
  }
  return undefined;
}

/** The configuration that a target in `angular.json` has if none is asked for, or ''. */
export function defaultConfigurationOf(
  { project, target }: { project: string; target: string },
  workspaceRoot: string,
  files: Files,
): string {
  const workspace =
    readJson(join(workspaceRoot, 'angular.json'), files) ??
    readJson(join(workspaceRoot, '.angular.json'), files);
  const { architect, targets } = objectOf(objectOf(workspace?.['projects'])[project]);
  return String(objectOf(objectOf(architect ?? targets)[target])['defaultConfiguration'] ?? '');
}

const isUnitTest = ({ builder }: Target): boolean => builder.endsWith(':unit-test');

function tsconfigOf(target: Target): string | undefined {
  const path = target.options['tsConfig'];
  if (typeof path === 'string') return target.locate(path);
  return isUnitTest(target) ? join(target.projectRoot, 'tsconfig.spec.json') : undefined;
}

/** The default configuration, those that name a tsconfig of their own, and none. */
function variantsOf(project: WorkspaceProject, name: string): Target[] {
  const { defaultConfiguration, configurations } = objectOf(project.targets[name]);
  const all = Object.entries(objectOf(configurations));
  const naming = all.filter(([, options]) => objectOf(options)['tsConfig']).map(([key]) => key);
  return [String(defaultConfiguration ?? ''), ...naming, ''].map((configuration) =>
    configured(project, name, configuration),
  );
}

function configured(project: WorkspaceProject, name: string, configuration: string): Target {
  const { file, workspaceRoot, root } = project;
  const { builder, executor, options, configurations } = objectOf(project.targets[name]);
  const layers = configuration.split(',').map((key) => objectOf(configurations)[key.trim()]);
  return {
    file,
    builder: String(builder ?? executor ?? ''),
    options: Object.assign({}, ...[options, ...layers].map(objectOf)) as Json,
    projectRoot: root,
    locate: (path) =>
      resolve(
        workspaceRoot,
        path
          .replace('{workspaceRoot}', '.')
          .replace('{projectRoot}', () => relative(workspaceRoot, root) || '.'),
      ),
  };
}

/** Those of the nearest workspace above a folder. */
function projectsAround(directory: string, files: Files): WorkspaceProject[] {
  const ancestors = ancestorsOf(directory);
  for (const [depth, workspaceRoot] of ancestors.entries()) {
    const isNx = files.kindOf(join(workspaceRoot, 'nx.json')) === 'file';
    const projects = (isNx ? ancestors.slice(0, depth + 1) : []).flatMap((root) => {
      const file = join(root, 'project.json');
      return { file, workspaceRoot, root, targets: objectOf(readJson(file, files)?.['targets']) };
    });
    const file = join(workspaceRoot, 'angular.json');
    const workspace = readJson(file, files);
    for (const project of Object.values(objectOf(workspace?.['projects']))) {
      const { root, architect, targets } = objectOf(project);
      const folder = resolve(workspaceRoot, String(root ?? ''));
      projects.push({ file, workspaceRoot, root: folder, targets: objectOf(architect ?? targets) });
    }
    if (isNx || workspace) return projects;
  }
  return [];
}
