import type { StyleOptions, Tsconfig } from 'angular-build-cache/internal';
import { basename, dirname } from 'pathe';
import { NodeDisk } from '../../files/node-disk';
import type { Overrides } from '../../project/parse-tsconfig';
import { asSeenFromHere } from '../../project/read-project';
import { tsconfigKind } from '../../project/tsconfig.kind';
import { workspaceStyles } from '../../project/workspace-styles';
import type { LocalRecords } from '../../store/local-records';

/** What the command line says in place of the tsconfig and `angular.json`. */
export interface ProjectFlags {
  readonly overrides: Overrides;
  readonly styles: StyleOptions;
}

/** As `readProject` reads a tsconfig, but from its record. */
export async function readTsconfig(
  records: LocalRecords,
  place: { path: string; cacheDirectory: string },
  flags?: ProjectFlags,
): Promise<Tsconfig> {
  const { path } = place;
  const files = new NodeDisk();
  const flat = await records.run(tsconfigKind, flags?.overrides, {
    ...place,
    files,
    since: Date.now(),
  });
  const tsconfig = asSeenFromHere({ ...flat, configFile: basename(path) }, dirname(path));
  // These take no TypeScript, so they are read anew each time.
  const styles = { ...workspaceStyles(path, new NodeDisk()), ...flags?.styles };
  return Object.keys(styles).length > 0 ? { ...tsconfig, styles } : tsconfig;
}
