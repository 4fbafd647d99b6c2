import type { BuildRecord } from '../build/build-record';
import { ownersOf } from '../workspace/file-references';
import type { WorkspaceFile } from '../workspace/workspace';

/** What a build made of a file, which may have had another name then. */
export function outputOf({ id }: WorkspaceFile, { files, result }: BuildRecord): string {
  const built = files.find((file) => file.id === id);
  return (built ? ownersOf(built.path, files) : [])
    .map((owner) => owner.replace(/\.ts$/, '.js'))
    .filter((path) => path in result.outputs)
    .map((path) => `// ${path}\n${result.outputs[path]}`)
    .join('\n');
}
