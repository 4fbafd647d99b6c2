import type { BuildDiagnostic } from '../api';

// What the compiler finds out, as plain data. Each is the value of a kind of record, so a change of
// its shape or meaning takes a new version of that kind.

/**
 * Something that a file asks for by name. Besides what is written in it, a file asks for the module
 * `format` of its folder, the project for the `automatic` type packages, and a package that is
 * installed twice for its `peers`. A `types` directive may have the mode of an import or a require.
 */
export interface Reference {
  kind: (typeof WRITTEN_REFERENCES)[number] | 'format' | 'automatic' | 'peers';
  name: string;
}
export const WRITTEN_REFERENCES = [
  'import',
  'path',
  'types',
  'types import',
  'types require',
] as const;

/** Where a reference leads from one folder. */
export interface Resolution {
  targets: {
    /** Relative to the folder. */
    path: string;
    /** Reached through a package. */
    external: boolean;
    /** TypeScript follows symbolic links in this path. */
    followLinks: boolean;
    packageId?: string;
  }[];
  /** Anything else about the outcome that the compiler can tell. */
  detail: string;
}

export interface RecordedDiagnostic extends BuildDiagnostic {
  /** The target's own form of it, as JSON. */
  forTarget?: string;
}

/** What the text of a file says on its own. */
export interface Outline {
  /**
   * Angular looks for cycles along `eager` references, which are the statements that are not for
   * types alone. One that `augments` adds no file to the program.
   */
  references: (Reference & { role: 'eager' | 'other' | 'augments' })[];
  /** It declares something that files see without importing it. */
  global: boolean;
  /** TypeScript type-checks it; `skipLibCheck` exempts declaration files. */
  checked: boolean;
  decorated: boolean;
  /** Absent for a file that is taken as a whole: one of Angular's, JSON or JavaScript, or one with `export =`. */
  names?: Names;
  /** Of such a file, a fingerprint without its comments, where those mean nothing to others. */
  tokens?: string;
  syntaxErrors: RecordedDiagnostic[];
}

/**
 * Names with a space between them. `Row` is a declaration of the same file, `2:Row` an export of
 * the file's third reference, and `2:*` all of those exports.
 */
export type Mentions = string;

/** A fingerprint of some syntax, and what it mentions. */
export type Signature = [fingerprint: string, mentions: Mentions];

export interface Declaration {
  name: string;
  /** What TypeScript shows to other files, apart from inferred types and from its `members`. */
  type: Signature;
  /** What Angular may evaluate for another file. */
  value: Signature;
  /** Present if some type in it is not written down. */
  source?: Source;
  /** Those of a class or an interface. A module depends on one only if its check asks for it. */
  members: Member[];
  isClass: boolean;
  /** Its type has what Angular makes of a decorator, as in the typings of a library. */
  isCompiled?: boolean;
}

/** The code that types are inferred from. An empty fingerprint stands for the whole file. */
export type Source = Signature;

export type Member = [key: string, type: Signature, source?: Source];

/** A module by its top-level names. */
export interface Names {
  declarations: Declaration[];
  exports: [name: string, mention: Mentions, typeOnly: boolean][];
  /** `export * from`, by the index of the reference. */
  stars: [reference: number, typeOnly: boolean][];
  /** Its global declarations and augmentations. */
  globals?: Signature;
  /** All that it takes from other files. */
  uses: Mentions;
  /** Those of the uses that an inferred type can depend on. */
  infersFrom: Mentions;
  /** What Angular evaluates for its classes. */
  evaluates: Mentions;
  /** The types of their constructors' parameters, which must be values too. */
  injects: Mentions;
}

export interface ProgramShape {
  /** The folder that `outDir` mirrors, relative to the root, where TypeScript infers it. */
  sourceRoot?: string;
  checksStandardLibrary: boolean;
}

/** A top-level declaration, a member of one, or `*` for all exports. The file is given by its name in the program. */
export type Address = [file: string, name: string];

/** The types that TypeScript infers in a declaration or a member. */
export interface Inference {
  name: string;
  /** '' where a type cannot be written down exactly, so its source must stand for it. */
  fingerprint: string;
  mentions: Address[];
  /** It may rest on any member of what it mentions. */
  isCoarse?: boolean;
}

/** What a decorator names. A class `restsOn` its host directives and the types of its transforms. */
export const LINK_ROLES = [
  'declares',
  'imports',
  'exports',
  'takes',
  'extends',
  'restsOn',
] as const;

export interface ClassLink {
  /** The imports of an NgModule are `imports`, and those of a standalone component `takes`. */
  role: (typeof LINK_ROLES)[number];
  to: Address;
  owner?: Owner;
  /** It leads to an NgModule in typings. */
  isLibraryModule?: boolean;
}

/** Where Angular imports a class from, if not from its own file. */
export type Owner = [specifier: string, file: string];

/**
 * An NgModule in typings. Angular reads it once, and so imports all that it exports from wherever
 * the first class of the program found it, directly or by way of another such module.
 */
export interface LibraryModule {
  at: Address;
  owner?: Owner;
  /** A fingerprint of the owners of all that it exports. */
  exports: string;
  /** The files of those owners, which say under what names. */
  through: string[];
}

/** What a template that uses a class is checked against, besides its type. */
export interface ClassApi {
  /** A fingerprint of all of it. */
  whole: string;
  /** One of what every such template depends on, whatever it binds. */
  common: string;
  /** The properties that are inputs or outputs, under these `names`. */
  bindings: { property: string; names: string[]; isRequired: boolean; fingerprint: string }[];
  isGeneric: boolean;
}

/** What Angular registers about a class, which is all that other classes can learn of it. */
export interface DecoratedClass {
  /** The top-level declaration that contains it. */
  name: string;
  kind: 'component' | 'directive' | 'module' | 'other';
  /** A fingerprint of what decides whether it can be imported, injected or matched. */
  identity: string;
  api: ClassApi;
  /** It listens to events of its host. */
  listens: boolean;
  /** It is a component that an NgModule has to declare. */
  needsModule?: boolean;
  links: ClassLink[];
  /** What other components take from its template; absent if that is not sound. */
  template?: { slots: string[]; preserveWhitespaces: boolean };
}

/**
 * The types of dependency that the backend has besides files: on the whole `program`, on the
 * `exports` of all files, on the `export names` that one module has for a declaration, on all that
 * the check of one `module` can see, and on the system's path `separator`.
 */
export type ProgramDependency = 'program' | 'exports' | 'export names' | 'module' | 'separator';

/** What Angular reads from a module's decorators. */
export interface Analysis {
  /** A hash of its templates, and of where its style sheets are. */
  resourcesHash: string;
  /** Its style sheets, relative to its folder. */
  sheets: string[];
  /** Its inline styles, unless they are plain CSS. */
  inlineStyles: string[];
  /** Every style that a target with a bundler is asked to bundle. */
  bundled?: ComponentStyle[];
  classes: DecoratedClass[];
}

/** A sheet, or an inline `text` that may stand in a `template` file. Paths start from the module's folder. */
export interface ComponentStyle {
  className: string;
  sheet?: string;
  text?: string;
  template?: string;
  /** Its place among the inline styles of the class. */
  order?: number;
}

/** What the templates of a module make of their scopes. */
export interface Usage {
  /** The directives and pipes that match. */
  uses: Address[];
  /** The names by which they may bind an input or an output. Absent if they may bind any. */
  boundNames?: string[];
  /** Per class, the files that Angular adds imports of, and whether it first looks for a cycle. */
  imports: { files: string[]; avoidsCycles: boolean }[];
  /** A fingerprint of all else that its check and its output take from the scopes. */
  scope: string;
}

/** What a module's templates are checked against, whatever the options for its output. */
export interface Matches {
  readonly uses: readonly Address[];
  /** A fingerprint of which template has which, of the schemas, and of whether the scopes have errors. */
  readonly scope: string;
}

/** A compiled Sass sheet or inline style. */
export interface Style {
  css: string;
  errors: BuildDiagnostic[];
}

/** The steps that report diagnostics after parsing, in the order of `ngc`. */
export const STAGES = ['types', 'metadata', 'templates', 'extended', 'declarations'] as const;
export type Stage = (typeof STAGES)[number];

export interface Check {
  diagnostics: (RecordedDiagnostic & { stage: Stage })[];
  /** The module's {@link CodegenInputs} as JSON, for a reason to name the one that changed. */
  codegen?: string;
  /** Their hash; '' for a file that has no output. */
  codegenHash: string;
  /** Only a check of the whole program, in its order, gives TypeScript's diagnostics exactly. */
  orderMatters: boolean;
  /** It reports a private member as unused, which a file that comes before it may read. */
  hasUnusedMember?: boolean;
  /** It met an error that is reported once, perhaps under a comment that expects one. */
  masks: 'no' | 'yes' | 'expectedly';
  /** How many names TypeScript could not find. It suggests another for only the first ten of a program. */
  unknownNames: number;
  /** The URLs of the web workers that it starts, where the target bundles those. */
  workers?: string[];
}

/** A directive, component or pipe that a template uses. */
export interface Use {
  name: string;
  file: string;
  /** Its selector, or the name of the pipe. */
  matches: string;
  inputs: string[];
  outputs: string[];
  exportAs: string[];
  importedAs: string;
}

/** All that a module's output takes from other files. The strings are hashes. */
export interface CodegenInputs {
  uses: Use[];
  remoteScoping: string;
  scope: string;
  metadata: string;
  javascript: string;
  declarations: string;
}

/** Path, relative to the root, and text. */
export type OutputFile = [path: string, text: string];
