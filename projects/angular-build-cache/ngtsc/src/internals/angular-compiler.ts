import { NgtscProgram } from '@angular/compiler-cli';
import { CannotSlice } from 'angular-build-cache/internal';
import type ts from 'typescript';
import type { NgCompiler } from './angular-shapes';
import { withMethods } from './shape';

const FRESH_COMPILATION = 0;

/** What Angular needs of TypeScript. */
export interface ProgramSource {
  readonly program: ts.Program;
  /** The files that Angular is to go through, whenever it asks for all. */
  currentFiles(): readonly ts.SourceFile[];
  /** A program that also has these texts, which are type-check code. */
  withTypeChecks(texts: ReadonlyMap<string, string>): ts.Program;
}

/** Angular's compiler over a program that exists already, as its language service makes one. */
export function createNgCompiler(
  source: ProgramSource,
  options: ts.CompilerOptions,
  host: ts.CompilerHost,
): NgCompiler {
  // An empty program is the one way to the helpers that a compiler is made from.
  const empty = new NgtscProgram([], options, host);
  if (empty.getNgOptionDiagnostics().length > 0)
    throw new CannotSlice('Angular objects to its options');
  const model = empty.compiler as unknown as NgCompiler;

  let typeCheckProgram = source.program;
  const driver = {
    getProgram: () => typeCheckProgram,
    updateFiles(contents: Map<string, { newText: string }>): void {
      if (contents.size === 0) return;
      typeCheckProgram = source.withTypeChecks(
        new Map([...contents].map(([path, it]) => [path, it.newText])),
      );
    },
  };
  const nativeDriver = withMethods<typeof driver>(model.programDriver, 'programDriver', [
    'getProgram',
    'updateFiles',
  ]);
  const ticket = {
    kind: FRESH_COMPILATION,
    options,
    tsProgram: Object.assign(Object.create(source.program) as ts.Program, {
      getSourceFiles: () => source.currentFiles(),
    }),
    programDriver: Object.assign(Object.create(nativeDriver) as object, driver),
    incrementalBuildStrategy: model.incrementalStrategy,
    perfRecorder: model.perfRecorder,
    enableTemplateTypeChecker: false,
    usePoisonedData: false,
  };
  const factory = withMethods<{ fromTicket(ticket: object, adapter: object): unknown }>(
    model.constructor,
    'NgCompiler',
    ['fromTicket'],
  );
  return withMethods<NgCompiler>(factory.fromTicket(ticket, model.adapter), 'NgCompiler', [
    'ensureAnalyzed',
    'getTemplateDiagnosticsForFile',
    'runAdditionalChecks',
    'addMessageTextDetails',
    'getMeta',
    'emitHmrUpdateModule',
    'prepareEmit',
  ]);
}
