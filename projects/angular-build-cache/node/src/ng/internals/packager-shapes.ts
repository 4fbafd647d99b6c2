import type { CompilerOptions } from './shapes';

// The private interfaces of ng-packagr that are used, under their names there.

export interface PackagerOptions {
  readonly watch?: boolean;
}

export interface GraphNode {
  readonly state: string;
}

export interface Graph {
  find(matches: (node: GraphNode) => boolean): GraphNode | undefined;
}

/** What the compilation has emitted, by absolute path. The bundlers read nothing else. */
export type OutputCache = Map<string, { readonly content: string }>;

export interface EntryPointNode extends GraphNode {
  readonly data: { readonly entryPoint: { readonly moduleId: string } };
  readonly cache: {
    readonly outputCache: OutputCache;
    readonly sourcesFileCache: { delete(path: string): boolean };
    oldNgtscProgram?: object;
    oldBuilder?: object;
    angularDiagnosticCache: object;
    /** From 22 on. */
    declarationDiagnosticCache?: object;
  };
}

export interface PackageNode extends GraphNode {
  readonly data: {
    readonly inlineStyleLanguage: string;
    readonly primary: { readonly moduleId: string };
  };
}

export interface BundledStyle {
  readonly errors?: readonly unknown[];
  readonly warnings?: readonly unknown[];
}

export interface StyleSettings {
  readonly [name: string]: unknown;
  readonly postcssConfiguration?: object;
  readonly tailwindConfiguration?: object;
}

export interface StylesheetProcessor {
  readonly options: StyleSettings;
  bundleFile(path: string): Promise<BundledStyle>;
  bundleInline(text: string, containingFile: string, language: string): Promise<BundledStyle>;
}

export interface CompilerHost {
  readFile(path: string): string | undefined;
  getSourceFile(path: string, target: unknown): unknown;
  writeFile(path: string, text: string, bom: false, onError: undefined, from: [object]): void;
  resourceNameToFileName(name: string, containingFile: string): string;
  readResource(path: string): Promise<string>;
  transformResource(text: string, context: object): Promise<{ content: string } | null>;
}

export type CompileArguments = [
  graph: Graph,
  tsConfig: { readonly options: CompilerOptions; readonly rootNames: readonly string[] },
  moduleResolutionCache: object,
  options: PackagerOptions,
  extraOptions: CompilerOptions,
  stylesheetProcessor: StylesheetProcessor,
];

/** One run of Rollup or Rolldown, over the scripts or the typings of an entry point. */
export interface Flattening {
  readonly entry: string;
  readonly entryName: string;
  readonly moduleName: string;
  readonly dir: string;
  readonly fileCache: OutputCache;
  readonly sourcemap: boolean;
}

export interface Flattened {
  readonly files: readonly {
    readonly type: 'chunk' | 'asset';
    readonly fileName: string;
    readonly code?: string;
    readonly source?: string | Uint8Array;
  }[];
}
