// Checks the API Extractor report of each entry point in goldens/; with --write, updates them.
import {
  CompilerState,
  Extractor,
  ExtractorConfig,
  ExtractorLogLevel,
} from '@microsoft/api-extractor';
import { mkdirSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { DIST, readManifest } from './built-package.mjs';

const REPORTS = 'goldens';
const write = process.argv.includes('--write');

const manifest = readManifest();
const entryPoints = Object.entries(manifest.exports).flatMap(([path, { types }]) =>
  types ? { name: posix.join(manifest.name, path), typings: resolve(DIST, types) } : [],
);

/** @type {(entryPoint: { name: string, typings: string }) => ExtractorConfig} */
function configOf({ name, typings }) {
  return ExtractorConfig.prepare({
    configObject: {
      projectFolder: resolve(DIST),
      mainEntryPointFilePath: typings,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            strict: true,
            skipLibCheck: true,
            target: 'ES2022',
            module: 'preserve',
            types: ['node'],
          },
          files: entryPoints.map((entryPoint) => entryPoint.typings),
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name.replace('/', '-'),
        reportFolder: resolve(REPORTS),
        reportTempFolder: resolve('tmp', REPORTS),
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        tsdocMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: {
          default: { logLevel: ExtractorLogLevel.Error },
          'ae-missing-release-tag': { logLevel: ExtractorLogLevel.None },
          // These two take what another entry point exports to be missing.
          'ae-forgotten-export': { logLevel: ExtractorLogLevel.None },
          'ae-unresolved-link': { logLevel: ExtractorLogLevel.None },
          'ae-undocumented': { logLevel: ExtractorLogLevel.None },
        },
      },
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve(DIST, 'package.json'),
  });
}

mkdirSync(REPORTS, { recursive: true });
const configs = entryPoints.map(configOf);
const compilerState = CompilerState.create(configs[0]);
for (const config of configs) {
  const { succeeded } = Extractor.invoke(config, {
    compilerState,
    localBuild: write,
    printApiReportDiff: !write,
    messageCallback: (message) => (message.handled ||= message.logLevel === ExtractorLogLevel.Info),
  });
  if (!succeeded) process.exitCode = 1;
}
if (process.exitCode && !write) {
  console.error('If a change of API is meant, run "npm run api:update" and commit the reports.');
}
