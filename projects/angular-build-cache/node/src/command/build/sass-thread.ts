// The script of the thread that `withSassThread` starts.
import { runSass, type Sheet, type Style, type Tracked } from 'angular-build-cache/internal';
import { parentPort, workerData } from 'node:worker_threads';
import { dirname } from 'pathe';
import { loadSass } from '../../compiler/peers';
import { NodeDisk } from '../../files/node-disk';

export interface SassJob {
  readonly sheets: readonly Sheet[];
  readonly includePaths: readonly string[];
  readonly version: string | undefined;
}

const { sheets, includePaths, version } = workerData as SassJob;
const context = { files: new NodeDisk(), sass: loadSass(version), includePaths };
parentPort!.postMessage(
  sheets.map((sheet): Tracked<Style> | undefined => {
    const { css, recorder, failure } = runSass(sheet, context);
    // To word an error takes TypeScript, which the main thread has.
    return failure
      ? undefined
      : {
          value: { css, errors: [] },
          dependencies: recorder.dependenciesFrom(dirname(sheet.path)),
        };
  }),
);
