import ts from 'typescript';
import { withMethods } from './shape';

export interface ProgramInternals {
  getProgramDiagnostics(file: ts.SourceFile): readonly ts.Diagnostic[];
  getCommonSourceDirectory(): string;
  getFileIncludeReasons(): unknown;
  getSymlinkCache(): unknown;
  typesPackageExists(name: unknown): boolean;
  packageBundlesTypes(name: unknown): boolean;
  getDefaultResolutionModeForFile(file: ts.SourceFile): ts.ResolutionMode;
  getResolvedModule(
    file: ts.SourceFile,
    name: string,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
}

export function programInternals(program: ts.Program): ProgramInternals {
  return withMethods(program, 'Program', [
    'getProgramDiagnostics',
    'getCommonSourceDirectory',
    'getDefaultResolutionModeForFile',
    'getResolvedModule',
  ]);
}

export const defaultResolutionModeOf = (
  program: ts.Program,
  file: ts.SourceFile,
): ts.ResolutionMode => programInternals(program).getDefaultResolutionModeForFile(file);

/** Makes a file's symbols, unless it has them. A checker does so only for the files it starts with. */
export function bind(file: ts.SourceFile, options: ts.CompilerOptions): void {
  interface Binder {
    bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  }
  withMethods<Binder>(ts, 'ts', ['bindSourceFile']).bindSourceFile(file, options);
}

/** In JavaScript, `App.config = {}` declares a global, even in a module. */
export function assignsGlobals(file: ts.SourceFile, options: ts.CompilerOptions): boolean {
  bind(file, options);
  return !!(file as { jsGlobalAugmentations?: unknown }).jsGlobalAugmentations;
}

/** The file that stands in for a copy of it in a package that is installed twice. */
export const twinOf = (file: ts.SourceFile): ts.SourceFile | undefined =>
  (file as { redirectInfo?: { redirectTarget: ts.SourceFile } }).redirectInfo?.redirectTarget;

/** With those that a `@ts-ignore` hides. */
export function unfilteredDiagnostics(
  checker: ts.TypeChecker,
  file: ts.SourceFile,
): readonly ts.Diagnostic[] {
  interface Checker {
    getDiagnostics(file: ts.SourceFile): readonly ts.Diagnostic[];
  }
  return withMethods<Checker>(checker, 'TypeChecker', ['getDiagnostics']).getDiagnostics(file);
}

/** Such as a name that clashes with a helper's. `noEmit` hides them. */
export const hasErrorsOnlyOnEmit = (checker: ts.TypeChecker, file: ts.SourceFile): boolean =>
  unfilteredDiagnostics(checker, file).some((it) => (it as { skippedOn?: string }).skippedOn);

/** Whether an `import type` or an `export type` lies on the way of an alias. */
export function isTypeOnlyAlias(checker: ts.TypeChecker, alias: ts.Symbol): boolean {
  interface Checker {
    getTypeOnlyAliasDeclaration(alias: ts.Symbol): unknown;
  }
  checker.getAliasedSymbol(alias);
  return !!withMethods<Checker>(checker, 'TypeChecker', [
    'getTypeOnlyAliasDeclaration',
  ]).getTypeOnlyAliasDeclaration(alias);
}

/** Such as the target of an assignment, also within a pattern. */
export const isWriteOnlyAccess = (node: ts.Node): boolean =>
  withMethods<{ isWriteOnlyAccess(node: ts.Node): boolean }>(ts, 'ts', [
    'isWriteOnlyAccess',
  ]).isWriteOnlyAccess(node);

/** How a union was written, as in `keyof Row`, which shows where it is printed. */
export const originOf = (type: ts.UnionType): ts.Type | undefined =>
  (type as { origin?: ts.Type }).origin;

/** What a mapped type goes over, once its members were asked for. */
export const keysOf = (type: ts.ObjectType): ts.Type | undefined =>
  (type as { constraintType?: ts.Type }).constraintType;

const READONLY_CHECK_FLAG = 8;

/** What TypeScript records on a property that it made up itself. */
export function madeUpTraitsOf(property: ts.Symbol): {
  readonly: boolean;
  mappedType?: ts.Type;
  nameType?: ts.Type;
} {
  const { links } = property as {
    links?: { checkFlags?: number; mappedType?: ts.Type; nameType?: ts.Type };
  };
  const { checkFlags = 0, mappedType, nameType } = links ?? {};
  return { readonly: !!(checkFlags & READONLY_CHECK_FLAG), mappedType, nameType };
}

/** The public method gives only the base of a constraint, which for `K extends keyof T` says too little. */
export function constraintOf(parameter: ts.TypeParameter): ts.Type | undefined {
  return parameter.getConstraint() && (parameter as { constraint?: ts.Type }).constraint;
}

export const arityOf = (signature: ts.Signature): unknown[] => {
  const { flags, minArgumentCount } = signature as { flags?: number; minArgumentCount?: number };
  return [flags, minArgumentCount];
};
