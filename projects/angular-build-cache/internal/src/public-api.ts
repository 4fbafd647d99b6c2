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
  STANDARD_LIBRARY,
  type Backend,
  type BackendTask,
  type Emit,
  type EmitInput,
  type ProgramFiles,
  type ScopeFacts,
  type Sheet,
  type Slice,
  type WholeBuild,
} from './backend';
export {
  inlineStyleKey,
  type CliFindings,
  type CliMessage,
  type CliSetting,
  type CliTask,
  type EsbuildMessage,
  type HotEdits,
  type StyleRequest,
  type WorkerRequest,
} from './cli';
export {
  assertArray,
  assertOptions,
  assertPositive,
  assertString,
  messageOf,
  show,
} from './errors';
export type { Disk, Files } from './files/files';
export {
  ancestorsOf,
  isDeclarationFile,
  isInPackage,
  isInside,
  isLibrarySubject,
  locate,
  relativePath,
  subjectOf,
} from './files/paths';
export { ProbeChecker, ProbeRecorder, type Probe } from './files/probes';
export { ProjectFiles } from './files/project-files';
export { Builder } from './plan/builder';
export { PATH_MARK } from './plan/diagnostics';
export {
  assertModuleSize,
  DEFAULT_LIMITS,
  InputReader,
  type InputLimits,
  type Project,
} from './plan/project';
export type { Codec, Hash } from './codec';
export type { Platform } from './platform';
export type { Versions } from './versions';
export type { Network } from './remote/network';
export { remoteStoreFactory, type RemoteStoreOptions } from './remote/remote-store';
export { runSass, type SassFailure } from './sass/run-sass';
export type { LoadedSass, Sass } from './sass/sass';
export { generateKeys } from './signing/ed25519';
export { keyringOf, type Keyring } from './signing/keyring';
export { seal, unseal } from './store/envelope';
export type { MemoBook, MemoKey } from './store/memo-book';
export { plainCache } from './store/memory';
export { packSchema } from './store/record-schema';
export type {
  Address,
  Analysis,
  Check,
  ClassLink,
  ComponentStyle,
  Declaration,
  DecoratedClass,
  Facts,
  Inference,
  LibraryModule,
  Memo,
  Names,
  Owner,
  Outline,
  ProgramShape,
  RecordedDiagnostic,
  Reference,
  Resolution,
  Signature,
  Stage,
  Style,
  Tie,
  Usage,
  Use,
} from './store/records';
export type { Store } from './store/store';
export { assertIncludePaths, assertStyleLanguage } from './style-options';
