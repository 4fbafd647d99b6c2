import { SchematicsException } from '@angular-devkit/schematics';
import type { ProjectDefinition, WorkspaceDefinition } from '@schematics/angular/utility';

export interface Project extends ProjectDefinition {
  readonly name: string;
}

const isApplication = ({ extensions }: Project): boolean =>
  extensions['projectType'] === 'application';

const namesOf = (projects: readonly Project[]): string =>
  projects.map(({ name }) => name).join(', ') || 'none';

/** The project of that name, or else every application. */
export function chooseProjects(workspace: WorkspaceDefinition, name?: string): Project[] {
  const all = [...workspace.projects].map(([key, project]) => ({ ...project, name: key }));
  const chosen = all.filter(name === undefined ? isApplication : (each) => each.name === name);
  if (chosen.length > 0) return chosen;
  const missing = name === undefined ? 'application' : `project "${name}"`;
  throw new SchematicsException(
    `angular-build-cache: the workspace has no ${missing}. Pass --project with one of its projects: ${namesOf(all)}.`,
  );
}

/** The compiler's assets weigh megabytes, so they never go to an application by guess. */
export function chooseWorkerProject(projects: readonly Project[]): Project {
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
