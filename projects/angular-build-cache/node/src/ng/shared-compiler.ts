import { realpathSync } from 'node:fs';
import { packageDirectory } from '../compiler/peers';

/** With another installation than a tool's own, the cache might emit other code. */
export function assertSharedCompiler(tool: { readonly require: NodeJS.Require }): void {
  for (const name of ['typescript', '@angular/compiler-cli']) {
    const [ours, theirs] = [packageDirectory(name), packageDirectory(name, tool.require)];
    if (!ours || !theirs || realpathSync(ours) !== realpathSync(theirs))
      throw new Error(`it and this library do not share one installation of ${name}`);
  }
}
