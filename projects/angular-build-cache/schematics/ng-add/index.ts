import { chain, type Rule } from '@angular-devkit/schematics';
import { cacheNgScripts } from '../parts/ng-scripts';
import { hookNxTasks } from '../parts/nx-tasks';
import { addQuickSizes } from '../parts/quick-sizes';
import { addTypeCheck } from '../parts/type-check';
import { addWorkerCompiler } from '../parts/worker-compiler';
import {
  chooseProjects,
  chooseWorkerProject,
  isNxWorkspace,
  readProjects,
} from '../workspace/projects';

/** Described in schema.json. */
export interface NgAddOptions {
  readonly project?: string;
  readonly skipScripts?: boolean;
  readonly worker?: boolean;
}

/** Each rule first looks for its own earlier work, so a second run changes nothing. */
export function ngAdd({ project, skipScripts, worker }: NgAddOptions): Rule {
  return async (tree) => {
    const all = await readProjects(tree);
    const projects = chooseProjects(tree, all, project);
    const rules = [addQuickSizes(), addTypeCheck(projects)];
    if (!skipScripts) rules.push(cacheNgScripts());
    if (!skipScripts && isNxWorkspace(tree)) rules.push(hookNxTasks(all));
    if (worker) rules.push(addWorkerCompiler(chooseWorkerProject(projects)));
    return chain(rules);
  };
}
