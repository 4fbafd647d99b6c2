import type { Outline } from 'angular-build-cache/internal';
import ts from 'typescript';
import { toRecorded } from '../diagnostics';
import { assignsGlobals, bind, defaultResolutionModeOf } from '../internals/typescript';
import { contains, isAugmentation, isOfAngular } from '../syntax';
import type { Workspace } from '../workspace';
import type { Specifiers } from './mentions';
import { goesByNames, NameReader } from './names';

type OutlineReference = Outline['references'][number];

/** Parses files without following their imports. */
export function outlinesOf(workspace: Workspace, paths: readonly string[]): Outline[] {
  const { options } = workspace.config;
  // A program is the public way to get imports as TypeScript collects them, `tslib` included.
  const imports = new Map<string, readonly ts.StringLiteralLike[]>();
  const program = workspace.parse(paths, {
    resolveModuleNameLiterals: (literals, from) => {
      imports.set(from, literals);
      return literals.map(() => ({ resolvedModule: undefined }));
    },
  });

  return paths.map((path) => {
    const file = program.getSourceFile(path);
    // Not a kind of file that TypeScript takes: it says so when it inspects the whole program.
    if (!file)
      return { references: [], global: false, checked: false, decorated: false, syntaxErrors: [] };

    const directives = directivesOf(file, program);
    const literals = imports.get(path) ?? [];
    const specifiers = new Map(
      literals.map((literal, index) => [literal, directives.length + index]),
    );
    const global = declaresGlobals(file, options);
    return {
      references: [
        ...directives,
        ...literals.map((it): OutlineReference => ({
          kind: 'import',
          name: it.text,
          role: roleOf(it),
        })),
      ],
      global,
      checked: !(file.isDeclarationFile && options.skipLibCheck),
      decorated: !file.isDeclarationFile && contains(file, ts.isDecorator),
      ...(!isOfAngular(path) && contentsOf(file, specifiers, global, workspace)),
      syntaxErrors: program.getSyntacticDiagnostics(file).map((it) => toRecorded(it, workspace)),
    };
  });
}

function contentsOf(
  file: ts.SourceFile,
  specifiers: Specifiers,
  isGlobal: boolean,
  { config, hash }: Workspace,
): Pick<Outline, 'names' | 'tokens'> {
  // Typings are parsed without the links from a node to its parent.
  if (file.isDeclarationFile) bind(file, config.options);
  const reader = new NameReader(file, specifiers, hash);
  if (goesByNames(file)) return { names: reader.read(isGlobal) };
  return file.isDeclarationFile ? { tokens: reader.tokens() } : {};
}

function directivesOf(file: ts.SourceFile, program: ts.Program): OutlineReference[] {
  const kindOf = ({ resolutionMode }: ts.FileReference): OutlineReference['kind'] => {
    const mode = resolutionMode ?? defaultResolutionModeOf(program, file);
    return mode === undefined
      ? 'types'
      : mode === ts.ModuleKind.CommonJS
        ? 'types require'
        : 'types import';
  };
  return [
    ...file.referencedFiles.map((it): OutlineReference => ({
      kind: 'path',
      name: it.fileName,
      role: 'other',
    })),
    ...file.typeReferenceDirectives.map((it): OutlineReference => ({
      kind: kindOf(it),
      name: it.fileName,
      role: 'other',
    })),
  ];
}

function roleOf({ parent, pos }: ts.StringLiteralLike): OutlineReference['role'] {
  if (ts.isModuleDeclaration(parent)) return 'augments';
  // TypeScript adds the import of its helpers itself.
  if (pos < 0) return 'other';
  if (!ts.isImportDeclaration(parent)) return ts.isExportDeclaration(parent) ? 'eager' : 'other';
  const { importClause: clause } = parent;
  const named = clause?.namedBindings;
  const isTypeOnly =
    clause?.phaseModifier === ts.SyntaxKind.TypeKeyword ||
    (named && ts.isNamedImports(named) && named.elements.every((it) => it.isTypeOnly));
  return isTypeOnly ? 'other' : 'eager';
}

function declaresGlobals(file: ts.SourceFile, options: ts.CompilerOptions): boolean {
  if (file.fileName.endsWith('.json')) return false;
  if (file.libReferenceDirectives.length > 0 || file.hasNoDefaultLib) return true;
  if (!ts.isExternalModule(file)) return file.statements.length > 0;
  if (/\.[cm]?jsx?$/.test(file.fileName)) return assignsGlobals(file, options);
  return file.statements.some((it) => ts.isNamespaceExportDeclaration(it) || isAugmentation(it));
}
