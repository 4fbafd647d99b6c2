import type { Outline } from 'angular-build-cache/internal';
import ts from 'typescript';
import { toBuildDiagnostic } from './diagnostics';
import { surfaceOf } from './surface';
import type { Workspace } from './workspace';

type OutlineReference = Outline['references'][number];

/** Parses files without following their imports. */
export function outlinesOf(workspace: Workspace, paths: readonly string[]): Outline[] {
  const { options } = workspace.config;
  // A program is the public way to get imports as TypeScript collects them, `tslib` included.
  const imports = new Map<string, OutlineReference[]>();
  const program = ts.createProgram(
    paths,
    { ...options, noResolve: true, noLib: true, types: [] },
    {
      ...workspace.createHost(),
      resolveModuleNameLiterals: (literals, from) => {
        imports.set(
          from,
          literals.map((literal) => ({
            kind: 'import',
            name: literal.text,
            role: roleOf(literal),
          })),
        );
        return literals.map(() => ({ resolvedModule: undefined }));
      },
    },
  );

  return paths.map((path) => {
    const file = program.getSourceFile(path);
    // Not a kind of file that TypeScript takes: it says so when it inspects the whole program.
    if (!file) {
      return { surface: '', references: [], global: false, checked: false, syntaxErrors: [] };
    }
    const references = [
      ...directives('path', file.referencedFiles),
      ...directives('types', file.typeReferenceDirectives),
      ...(imports.get(path) ?? []),
    ];
    return {
      surface: workspace.hash(surfaceOf(file)),
      references,
      global: declaresGlobals(file),
      checked: !(file.isDeclarationFile && options.skipLibCheck),
      syntaxErrors: program
        .getSyntacticDiagnostics(file)
        .map((diagnostic) => toBuildDiagnostic(diagnostic, workspace.root)),
    };
  });
}

function directives(kind: 'path' | 'types', all: readonly ts.FileReference[]): OutlineReference[] {
  return all.map(({ fileName: name }) => ({ kind, name, role: 'eager' }));
}

function roleOf({ parent }: ts.StringLiteralLike): OutlineReference['role'] {
  if (ts.isModuleDeclaration(parent)) return 'augments';
  const isImportCall =
    ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isImportCall ? 'lazy' : 'eager';
}

function declaresGlobals(file: ts.SourceFile): boolean {
  if (file.fileName.endsWith('.json')) return false;
  if (file.libReferenceDirectives.length > 0 || file.hasNoDefaultLib) return true;
  if (!ts.isExternalModule(file)) return file.statements.length > 0;
  return file.statements.some(
    (statement) =>
      ts.isNamespaceExportDeclaration(statement) ||
      (ts.isModuleDeclaration(statement) &&
        (ts.isStringLiteral(statement.name) || statement.flags & ts.NodeFlags.GlobalAugmentation)),
  );
}
