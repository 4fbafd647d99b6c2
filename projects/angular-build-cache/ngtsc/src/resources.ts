import { type Files, messageOf, ProbeRecorder } from 'angular-build-cache/internal';
import ts from 'typescript';
import { angularCode } from './diagnostics';
import { fromSassUrl, sassImporter, syntaxOf, toSassUrl } from './sass-importer';
import type { Toolchain } from './toolchain';

/** Angular's code for a style sheet that it cannot use. */
const UNUSABLE_RESOURCE = 2008;

interface Resource {
  readonly text: string;
  readonly recorder: ProbeRecorder;
  readonly error?: ts.Diagnostic;
}

interface SassException {
  sassMessage?: string;
  span?: { url?: URL | null; start: { offset: number }; end: { offset: number } };
}

/** Gives Angular templates and styles, compiles Sass, and notes which module needed what. */
export class Resources {
  private readonly loaded = new Map<string, Resource>();
  private readonly owners = new Map<string, { recorder: ProbeRecorder; paths: Set<string> }>();
  private searching: ProbeRecorder | undefined;

  constructor(
    private readonly files: Files,
    private readonly toolchain: Toolchain,
  ) {}

  attachTo(host: ts.CompilerHost): ts.CompilerHost {
    const resourceHost = {
      // Angular tries several places for a resource, and an absent one may appear later.
      fileExists: (path: string): boolean =>
        this.searching && !path.endsWith('/package.json')
          ? this.searching.kindOf(path) === 'file'
          : host.fileExists(path),
      resourceNameToFileName: (
        url: string,
        module: string,
        search: (url: string, module: string) => string | null,
      ): string | null => {
        const owner = this.owners.get(module) ?? {
          recorder: new ProbeRecorder(this.files),
          paths: new Set<string>(),
        };
        this.owners.set(module, owner);
        this.searching = owner.recorder;
        try {
          const path = search(url, module);
          if (path !== null) owner.paths.add(path);
          return path;
        } finally {
          this.searching = undefined;
        }
      },
      readResource: (path: string): string => this.load(path).text,
    };
    return { ...host, ...resourceHost };
  }

  /** All that was asked of the file system for a module's resources. */
  askedFor(module: string): ProbeRecorder {
    const all = new ProbeRecorder(this.files);
    const owner = this.owners.get(module);
    if (owner) all.include(owner.recorder);
    for (const path of owner?.paths ?? []) all.include(this.load(path).recorder);
    return all;
  }

  errorsOf(module: string): ts.Diagnostic[] {
    return [...(this.owners.get(module)?.paths ?? [])].flatMap(
      (path) => this.load(path).error ?? [],
    );
  }

  private load(path: string): Resource {
    let resource = this.loaded.get(path);
    if (!resource) {
      const recorder = new ProbeRecorder(this.files);
      const text = recorder.textOf(path) ?? '';
      resource = /\.s[ac]ss$/.test(path)
        ? this.compileSass(path, text, recorder)
        : { text, recorder };
      this.loaded.set(path, resource);
    }
    return resource;
  }

  private compileSass(path: string, source: string, recorder: ProbeRecorder): Resource {
    const sass = this.toolchain.loadSass();
    recorder.usedSass(sass?.version);
    try {
      if (!sass)
        throw new Error('Sass files need the optional peer "sass", version 1.70 or later.');
      const { css } = sass.compiler.compileString(source, {
        url: toSassUrl(path),
        syntax: syntaxOf(path),
        importer: sassImporter(recorder),
        importers: [sassImporter(recorder)],
        logger: { warn: () => undefined, debug: () => undefined },
      });
      return { text: css, recorder };
    } catch (error) {
      const { span, sassMessage = messageOf(error) } = error as SassException;
      const place = span?.url ? fromSassUrl(span.url) : path;
      const text = this.files.textOf(place) ?? '';
      const start = Math.min(span?.start.offset ?? 0, text.length);
      const diagnostic: ts.Diagnostic = {
        category: ts.DiagnosticCategory.Error,
        code: angularCode(UNUSABLE_RESOURCE),
        file: ts.createSourceFile(place, text, ts.ScriptTarget.Latest),
        start,
        length: Math.min(span?.end.offset ?? 0, text.length) - start,
        messageText: sassMessage,
      };
      return { text: '', recorder, error: diagnostic };
    }
  }
}
