/** The optional peer, as it is installed. */
export interface LoadedSass {
  version: string;
  compiler: Sass;
}

/** The part of the `sass` package that is used, so that the typings do not need it installed. */
export interface Sass {
  compileString(
    source: string,
    options: {
      url: URL;
      syntax: SassSyntax;
      importer: SassImporter;
      importers: SassImporter[];
      logger: { warn(): void; debug(): void };
    },
  ): { css: string };
}

export type SassSyntax = 'scss' | 'indented' | 'css';

export interface SassImporter {
  /** For URLs of this scheme too, Sass tells which sheet they are in. */
  nonCanonicalScheme?: string;
  canonicalize(
    url: string,
    context: { fromImport: boolean; containingUrl: URL | null },
  ): URL | null;
  load(url: URL): { contents: string; syntax: SassSyntax } | null;
}
