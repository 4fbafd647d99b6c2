/**
 * The plain TypeScript core that the other entry points share. Not for users: it can change in any
 * release.
 *
 * @packageDocumentation
 */

export type {
  BuildDiagnostic,
  BuildEvent,
  BuildOptions,
  BuildResult,
  Reason,
  SourceModule,
  StyleOptions,
  Tsconfig,
} from './api';
export {
  CannotSlice,
  inlineStyleKey,
  STANDARD_LIBRARY,
  type Backend,
  type BackendTask,
  type CheckSlice,
  type Declarations,
  type EmitSlice,
  type HotEdits,
  type ModuleAssets,
  type ProgramFiles,
  type ScopeIndex,
  type Sheet,
  type Slice,
  type WholeBuild,
} from './backend/backend';
export { diagnosticSchema, PATH_MARK, type EsbuildMessage } from './backend/diagnostics';
export {
  ALL_MEMBERS,
  hasInferredTypes,
  memberAddress,
  type Observed,
  STATIC_MARK,
} from './backend/members';
export type { CliOptions, PackagerOptions, Project } from './backend/project';
export type {
  Address,
  Analysis,
  Check,
  ClassApi,
  ClassLink,
  CodegenInputs,
  ComponentStyle,
  Declaration,
  DecoratedClass,
  Inference,
  LibraryModule,
  Matches,
  Member,
  Names,
  Outline,
  OutputFile,
  Owner,
  ProgramDependency,
  ProgramShape,
  RecordedDiagnostic,
  Reference,
  Resolution,
  Signature,
  Stage,
  Style,
  Usage,
  Use,
} from './backend/results';
export { Builder } from './build/builder';
export { InputReader } from './build/input-reader';
export type { Platform } from './build/platform';
export type { Codec, Hash } from './codec';
export { Engine, type EngineOptions } from './engine/engine';
export type { Key } from './engine/key';
export type { Computed, Kind, Miss, Place, Query } from './engine/kind';
export { Memory, plainCache } from './engine/memory';
export { ReadGuard } from './engine/read-guard';
export {
  assertArray,
  assertOptions,
  assertPositive,
  assertString,
  messageOf,
  show,
} from './errors';
export type { Dependency, Tracked } from './files/dependencies';
export type { Disk, Files } from './files/files';
export {
  ancestorsOf,
  isDeclarationFile,
  isInPackage,
  isInside,
  isLibrarySubject,
  isSheet,
  locate,
  nameOf,
  parentOf,
  relativePath,
  separatorOf,
  subjectOf,
} from './files/paths';
export { ProjectFiles } from './files/project-files';
export { Recorder } from './files/recorder';
export { assertModuleSize, DEFAULT_LIMITS, type InputLimits } from './limits';
export { readFormerOutputList } from './migrations/output-list';
export { parseJson } from './parse-json';
export { reach } from './program/graph-walks';
export type { Network } from './remote/network';
export { remoteStoreFactory, type RemoteStoreOptions } from './remote/remote-store';
export { runSass, type SassFailure } from './sass/run-sass';
export type { LoadedSass, Sass } from './sass/sass';
export { generateKeys } from './signing/ed25519';
export { Keyring, keyringOf } from './signing/keyring';
export { detachSignature } from './signing/signed-value';
export { seal, unseal } from './store/envelope';
export { oncePerMessage } from './store/fallible-store';
export { PackStore, packStoresOf } from './store/pack-store';
export { type Pack, packSchema } from './store/records';
export type { Hits, RecordUse, Store } from './store/store';
export { assertIncludePaths, assertStyleLanguage } from './style-options';
export type {
  CliFindings,
  CliHost,
  CliMessage,
  StyleRequest,
  WorkerRequest,
} from './targets/cli/cli-host';
export type { Forecast } from './targets/cli/forecast';
export { cliTarget, warmUpTarget } from './targets/cli/cli-target';
export {
  type PackagerFindings,
  type PackagerHost,
  packagerTarget,
} from './targets/library/packager-target';
export type { Versions } from './versions';
