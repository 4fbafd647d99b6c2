import {
  type CodegenInputs,
  isDeclarationFile,
  Recorder,
  subjectOf,
  type Use,
} from 'angular-build-cache/internal';
import ts from 'typescript';
import type { CompileInputs, UsedClass } from '../internals/compile-inputs';
import { aliasesIn, contains, targetOf } from '../syntax';
import type { Emitter } from '../targets/compiler-target';
import { unorderedKeysIn } from './inference';
import type { SliceProgram } from './slice-program';
import { describeStructure } from './structure';
import { withoutUnionOrder } from './union-order';

export interface Findings {
  readonly inputs: CodegenInputs;
  /** To write its declaration file, TypeScript chose an import among all that the program offers. */
  readonly namesForeignTypes: boolean;
  /** The files whose syntax goes into the output. */
  readonly copiedFrom: ReadonlySet<string>;
  /** The URLs of the web workers that the target bundles. */
  readonly workers: string[];
  /** What the target's own transformers looked at. */
  readonly recorder: Recorder;
}

/** What a template's dependency says of its API, as opposed to why it matched and how it is imported. */
const API_FIELDS = ['inputs', 'outputs', 'exportAs', 'isComponent'];

/** Finds what the output of a module takes from other files, without compiling its templates. */
export class CodegenInputReader {
  private readonly found = new Map<ts.SourceFile, Findings>();
  private readonly program: ts.Program;
  private takenNames: string | undefined;

  constructor(
    private readonly slice: SliceProgram,
    private readonly angular: CompileInputs,
    private readonly emitter: Emitter,
  ) {
    this.program = slice.program;
  }

  /** Must come before Angular emits the file, which changes the analysis. */
  of(file: ts.SourceFile): Findings {
    let findings = this.found.get(file);
    if (!findings) this.found.set(file, (findings = this.find(file)));
    return findings;
  }

  metadataOf(file: ts.SourceFile, copiedFrom?: Set<string>): string {
    return this.fingerprint(file, this.angular.metadataOf(file), copiedFrom);
  }

  /** A fingerprint of what matches in the file's templates. It stays the same when only an API changes. */
  matchesIn(file: ts.SourceFile): string {
    return this.fingerprint(file, this.angular.resolutionsOf(file), undefined, API_FIELDS);
  }

  private fingerprint(
    file: ts.SourceFile,
    data: unknown,
    copiedFrom?: Set<string>,
    ignored: string[] = [],
  ): string {
    const { root, hash, files } = this.slice.workspace;
    const { sourceMap, inlineSourceMap } = this.slice.options;
    const description = describeStructure(data, {
      root,
      file,
      checker: this.slice.checker,
      fieldsOf: (value, holder) =>
        this.angular.fieldsOf(value, holder).filter(([name]) => !ignored.includes(name)),
      copiesFrom: ({ fileName }) => {
        copiedFrom?.add(fileName);
        return sourceMap || inlineSourceMap
          ? subjectOf(root, fileName) + files.hashOf(fileName)
          : '';
      },
    });
    return hash(description);
  }

  private toUse({ node, ...rest }: UsedClass): Use {
    const file = subjectOf(this.slice.workspace.root, node.getSourceFile().fileName);
    const api = !this.slice.workspace.target.listsDirectiveApis && {
      inputs: [],
      outputs: [],
      exportAs: [],
    };
    return { name: node.name?.getText() ?? '', file, ...rest, ...api };
  }

  private find(file: ts.SourceFile): Findings {
    const {
      checker,
      workspace: { hash, files, target },
    } = this.slice;
    const copiedFrom = new Set<string>();
    const javascript = this.emitWithoutAngular(file);
    const recorder = new Recorder(files);
    const { texts, workers } = this.emitter.inputsOf(file, recorder);
    const declarations = this.slice.declarationFileOf(file).syntax;
    // Angular keeps the type of an injected parameter as a value only if it is one.
    const values = contains(file, ts.isDecorator)
      ? aliasesIn(file, checker).map((it) => !!(targetOf(it, checker).flags & ts.SymbolFlags.Value))
      : [];
    const imports = this.slice.options.declaration ? this.angular.transformImportsOf(file) : [];
    const ignored = target.listsDirectiveApis ? [] : API_FIELDS;
    return {
      inputs: {
        uses: this.angular.usedBy(file).map((use) => this.toUse(use)),
        remoteScoping: this.fingerprint(file, this.angular.remoteScopingOf(file), copiedFrom),
        metadata: this.metadataOf(file, copiedFrom),
        scope: this.fingerprint(file, this.angular.resolutionsOf(file), copiedFrom, ignored),
        javascript: hash(
          [
            file.impliedNodeFormat,
            this.namesTakenByGlobals(file),
            values,
            javascript,
            ...texts,
          ].join(),
        ),
        declarations: hash(
          withoutUnionOrder(declarations, () => unorderedKeysIn(this.slice, file)) +
            (imports.length > 0 ? this.fingerprint(file, imports) : ''),
        ),
      },
      namesForeignTypes: /\bimport(\(| \* as | \w+ = |.*, \* as )|<reference /.test(
        declarations.text,
      ),
      copiedFrom,
      workers,
      recorder,
    };
  }

  /**
   * TypeScript's own output shows exactly what it takes from other files: const enums, and imports
   * that it drops. With `isolatedModules` it takes nothing, so the step is skipped.
   */
  private emitWithoutAngular(file: ts.SourceFile): string {
    const options = this.program.getCompilerOptions();
    const isIsolated =
      (options.isolatedModules || options.verbatimModuleSyntax) &&
      !options.emitDecoratorMetadata &&
      // TypeScript only reports code that breaks that rule, so it must be checked in full.
      !options.noCheck &&
      /\.[cm]?tsx?$/.test(file.fileName) &&
      !file.text.includes('@ts-') &&
      // A member of an enum is still folded from imported constants, and an alias may be dropped.
      !contains(
        file,
        (node) =>
          ts.isEnumDeclaration(node) ||
          ts.isImportEqualsDeclaration(node) ||
          ts.isExportAssignment(node),
      );
    let javascript = '';
    const write: ts.WriteFileCallback = (path, text) => {
      if (!path.endsWith('.map') && !isDeclarationFile(path)) javascript = text;
    };
    if (!isIsolated && this.emitter.transpiles) this.program.emit(file, write);
    return javascript;
  }

  /** TypeScript avoids global names when it makes up one, such as `_a` or `Card_1`. */
  private namesTakenByGlobals(file: ts.SourceFile): string {
    this.takenNames ??= this.program
      .getTypeChecker()
      .getSymbolsInScope(this.program.getSourceFiles()[0] ?? file, ts.SymbolFlags.All)
      .filter(({ name }) => /^_[a-z0-9]|_\d+$/.test(name))
      .filter(({ declarations }) => !declarations?.every(isLocalToModule))
      .map(({ name }) => name)
      .sort()
      .join();
    return this.takenNames;
  }
}

const isLocalToModule = (declaration: ts.Node): boolean =>
  ts.isExternalModule(declaration.getSourceFile()) &&
  !ts.findAncestor(declaration, ({ flags }) => !!(flags & ts.NodeFlags.GlobalAugmentation));
