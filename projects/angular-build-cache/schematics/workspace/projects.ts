import { SchematicsException, type Tree } from '@angular-devkit/schematics';
import { type ProjectDefinition, readWorkspace } from '@schematics/angular/utility';

export interface Project extends ProjectDefinition {
  readonly name: string;
}

const isApplication = ({ extensions }: Project): boolean =>
  extensions['projectType'] === 'application';

/** Under Nx, an application may as well be a server, or the tests of another. */
const isBuiltByAngular = ({ targets }: Project): boolean =>
  /angular/.test(targets.get('build')?.builder ?? '');

const namesOf = (projects: readonly Project[]): string =>
  projects.map(({ name }) => name).join(', ') || 'none';

export async function readProjects(tree: Tree): Promise<Project[]> {
  const { projects } = await readWorkspace(tree);
  return [...projects].map(([name, project]) => ({ ...project, name }));
}

export const isNxWorkspace = (tree: Tree): boolean => tree.exists('/nx.json');

/** The project of that name, or else every Angular application. */
export function chooseProjects(tree: Tree, all: readonly Project[], name?: string): Project[] {
  if (name === undefined) {
    const applications = all.filter(isApplication);
    return isNxWorkspace(tree) ? applications.filter(isBuiltByAngular) : applications;
  }
  const chosen = all.filter((each) => each.name === name);
  if (chosen.length > 0) return chosen;
  throw new SchematicsException(
    `angular-build-cache: the workspace has no project "${name}". Pass --project with one of its projects: ${namesOf(all)}.`,
  );
}

/** The compiler's assets weigh megabytes, so they never go to an application by guess. */
export function chooseWorkerProject(projects: readonly Project[]): Project {
  if (projects.length === 0) {
    throw new SchematicsException(
      'angular-build-cache: --worker needs an application, but the workspace has none.',
    );
  }
  if (projects.length > 1) {
    throw new SchematicsException(
      `angular-build-cache: --worker sets up one application. Pass --project with one of: ${namesOf(projects)}.`,
    );
  }
  if (!isApplication(projects[0])) {
    throw new SchematicsException(
      `angular-build-cache: --worker needs an application, but "${projects[0].name}" is a library. Name an application with --project.`,
    );
  }
  return projects[0];
}
