import { chain, type Rule } from '@angular-devkit/schematics';
import { readWorkspace } from '@schematics/angular/utility';
import { chooseProjects, chooseWorkerProject } from './projects';
import { addTypeCheck } from './type-check';
import { addWorkerCompiler } from './worker-compiler';

/** Described in schema.json. */
export interface NgAddOptions {
  readonly project?: string;
  readonly worker?: boolean;
}

/** Each rule first looks for its own earlier work, so a second run changes nothing. */
export function ngAdd({ project, worker }: NgAddOptions): Rule {
  return async (tree) => {
    const projects = chooseProjects(await readWorkspace(tree), project);
    const rules = [addTypeCheck(projects)];
    if (worker) rules.push(addWorkerCompiler(chooseWorkerProject(projects)));
    return chain(rules);
  };
}
