import { PATH_MARK, type Query } from 'angular-build-cache/internal';
import { dirname, isAbsolute } from 'pathe';
import * as v from 'valibot';
import { installedVersions } from '../../compiler/peers';
import { parseTracked, type TsconfigContext, tsconfigKind } from '../../project/tsconfig.kind';
import { hashOf } from '../../codec';
import type { AngularBuild } from '../internals/angular-build';
import type { Configuration } from '../internals/shapes';

export interface ConfigurationJob {
  readonly tsconfig: string;
  readonly overrides?: object;
  readonly isLibrary?: boolean;
}

export interface ConfigurationContext extends TsconfigContext {
  readonly build: AngularBuild;
  readonly recompute: boolean;
  loadCompiler(): Promise<unknown>;
}

/** A tsconfig as the CLI reads it, which takes the compiler. A mark stands for the file's own path. */
export const configurationKind: Query<ConfigurationJob, Configuration, ConfigurationContext> = {
  name: 'configuration',
  version: 1,
  retention: { total: 16, alike: 8 },
  schema() {
    const paths = v.array(v.string());
    return v.object({
      options: v.record(v.string(), v.unknown()),
      rootNames: paths,
      fallbackRootNames: v.optional(paths),
      tsConfigFiles: v.optional(paths),
      warnings: v.optional(v.array(v.looseObject({}))),
    });
  },
  place: (_, context) => tsconfigKind.place(undefined, context),
  key: ({ tsconfig, overrides, isLibrary }, { path, files, build }) => ({
    source: files.hashOf(path) ?? '',
    // Its other paths are absolute.
    folder: hashOf(dirname(path)),
    // The CLI's warnings name the file as it was given.
    givenAs: isAbsolute(tsconfig) ? '' : tsconfig,
    versions: JSON.stringify([build.version, installedVersions()]),
    overrides: hashOf(JSON.stringify(overrides ?? null)),
    ...(isLibrary && { builder: 'library' }),
  }),
  stateOf: (type, name, context) => tsconfigKind.stateOf!(type, name, context, undefined),
  async compute([{ tsconfig, overrides, isLibrary }], context) {
    await context.loadCompiler();
    const read = await context.build.readConfiguration(tsconfig, overrides, isLibrary);
    // The CLI has read the same files, by itself.
    return [
      { ...parseTracked(undefined, context), value: replacing(read, context.path, PATH_MARK) },
    ];
  },
};

/** A copy in which one string stands wherever another did. */
export const replacing = (configuration: Configuration, from: string, to: string): Configuration =>
  JSON.parse(JSON.stringify(configuration), (_, value: unknown) =>
    value === from ? to : value,
  ) as Configuration;
