import { chain, type Rule } from '@angular-devkit/schematics';
import { restoreNgScripts } from '../parts/ng-scripts';
import { unhookNxTasks } from '../parts/nx-tasks';
import { removeQuickSizes } from '../parts/quick-sizes';
import { removeTypeCheck } from '../parts/type-check';
import { removeWorkerCompiler } from '../parts/worker-compiler';
import { readScripts } from '../workspace/scripts';
import { sayWhatIsLeft } from './leftovers';

/** Each rule takes out only what is still as `ng add` wrote it, so a second run changes nothing. */
export function remove(): Rule {
  return (tree) =>
    chain([
      restoreNgScripts(),
      removeTypeCheck(),
      removeWorkerCompiler(),
      removeQuickSizes(),
      unhookNxTasks(),
      sayWhatIsLeft(Object.keys(readScripts(tree))),
    ]);
}
