import { chain, type Rule } from '@angular-devkit/schematics';
import { readWorkspace } from '@schematics/angular/utility';
import { cacheNgScripts } from './ng-scripts';
import { chooseProjects, chooseWorkerProject } from './projects';
import { addTypeCheck } from './type-check';
import { addWorkerCompiler } from './worker-compiler';

/** Described in schema.json. */
export interface NgAddOptions {
  readonly project?: string;
  readonly skipScripts?: boolean;
  readonly worker?: boolean;
}

/** Each rule first looks for its own earlier work, so a second run changes nothing. */
export function ngAdd({ project, skipScripts, worker }: NgAddOptions): Rule {
  return async (tree) => {
    const projects = chooseProjects(await readWorkspace(tree), project);
    const rules = [addTypeCheck(projects)];
    if (!skipScripts) rules.push(cacheNgScripts());
    if (worker) rules.push(addWorkerCompiler(chooseWorkerProject(projects)));
    return chain(rules);
  };
}
