import type { BuildDiagnostic } from '../api';
import type { Probe } from '../files/probes';

// What the compiler found out, as plain data. This is the stored format: see docs/compatibility.md.

/**
 * Something that a file asks for by name. Besides what is written in it, a file asks for the module
 * `format` of its folder, and the project for the `automatic` type packages.
 */
export interface Reference {
  kind: 'import' | 'path' | 'types' | 'format' | 'automatic';
  name: string;
}

/** Where a reference leads from one folder. */
export interface Resolution {
  probes: Probe[];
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
  note: string;
}

/** What the text of a file says on its own. */
export interface Outline {
  /** A fingerprint of all that other files can see of it. */
  surface: string;
  /** A `lazy` reference is an `import()`; one that `augments` adds no file to the program. */
  references: (Reference & { role: 'eager' | 'lazy' | 'augments' })[];
  /** It declares something that files see without importing it. */
  global: boolean;
  /** TypeScript type-checks it; `skipLibCheck` exempts declaration files. */
  checked: boolean;
  syntaxErrors: BuildDiagnostic[];
}

export interface ProgramShape {
  /** The folder that `outDir` mirrors, relative to the root, where TypeScript infers it. */
  sourceRoot?: string;
  checksStandardLibrary: boolean;
}

/** What Angular reads from a module's decorators. */
export interface Analysis {
  /** Its templates, styles and Sass partials. */
  probes: Probe[];
  /** A fingerprint of those. */
  resources: string;
  /** The files whose classes its NgModules declare, relative to its folder. */
  declares: string[];
  /** A fingerprint of what its templates and styles show to other files. */
  offers: string;
}

/** The steps that report diagnostics after parsing, in the order of `ngc`. */
export const STAGES = ['types', 'metadata', 'templates', 'extended', 'declarations'] as const;
export type Stage = (typeof STAGES)[number];

export interface Check {
  /** Files that the diagnostics quote, and packages that only the template check imports. */
  probes: Probe[];
  diagnostics: (BuildDiagnostic & { stage: Stage })[];
  /** A fingerprint of the module's {@link Facts}; '' for a file that has no output. */
  facts: string;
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

/** All that a module's output takes from other files. The strings are fingerprints. */
export interface Facts {
  uses: Use[];
  remoteScoping: string;
  scope: string;
  metadata: string;
  javascript: string;
  declarations: string;
}

export interface Output {
  /** Path, relative to the root, and text. */
  files: [string, string][];
  /** A {@link Basis} as JSON. Few builds look at it, and text costs a restart far less to read. */
  basis: string;
}

/** What a module was compiled from. The next compile is compared to it, to give its reason. */
export interface Basis {
  /** Its own files, each with a fingerprint of its text. */
  inputs: [string, string][];
  facts: Facts;
  /** The files that it takes names from, each with a fingerprint of its surface. */
  surfaces: [string, string][];
}

export interface Answers {
  resolution: Resolution;
  outline: Outline;
  program: ProgramShape;
  analysis: Analysis;
  usage: string;
  check: Check;
  output: Output;
  /** A fingerprint of the options of the last build. */
  options: string;
}
export type RecordKind = keyof Answers;

/** An answer of the compiler. It holds wherever `needs` is the same and its probes still match. */
export interface BuildRecord<Kind extends RecordKind = RecordKind> {
  readonly kind: Kind;
  /** A fingerprint of the rest. */
  readonly id: string;
  readonly needs: string;
  readonly answer: Answers[Kind];
}
