// Each rule by which a record stops holding, how to switch it off, and a story that must then fail.
const CHECKER = 'internal/src/plan/checker.ts';
const FACTS = 'ngtsc/src/facts.ts';
const SURFACE = 'ngtsc/src/surface.ts';
const SLICER = 'internal/src/plan/slicer.ts';
const RUNNER = 'internal/src/plan/build-runner.ts';
const SLICE = 'ngtsc/src/slice-program.ts';

/** Rows of: rule, file, code, the code that replaces it, a part of the story's name. */
// prettier-ignore
export const RULES = [
  ["a module's own text", CHECKER, 'return files[node].text + ', 'return ', 'then a body'],
  ['its templates and styles', CHECKER, "analyses.get(node)?.resources ?? ''", "''", 'a template and a style'],
  ['the files that a record probed', CHECKER, 'guard.probesHold(', 'true || guard.probesHold(', 'a template and a style'],
  ['what decorators import', CHECKER, 'text, imported[node], globals)', 'text, globals)', 'declarations come from a constant'],
  ['the surface of all that is imported', CHECKER, 'scopes.fingerprints[node], globals)', 'globals)', 'three imports away'],
  ['global declarations', CHECKER, 'const globals = hash(', "const globals = '' && hash(", 'a global is declared'],
  ["other components' templates", CHECKER, "analyses.get(node)?.offers ?? ''", "''", 'gains a slot'],
  ['the declaring NgModule', CHECKER, 'declarers[node] === NONE ? edges', 'true ? edges', 'leaves and enters the scope'],
  ['what templates in a cycle use', CHECKER, "usageByCycle.get(scopes.cycles[node]) ?? ''", "''", 'templates turn remote scoping'],
  ["TypeScript's own library", CHECKER, 'program.checksStandardLibrary ?', 'false ?', 'without skipLibCheck'],
  ['absent files in module resolution', 'internal/src/plan/resolutions.ts', 'guard.probesHold(probes, directory)', 'true', 'the first of two path mappings'],
  ['where imports lead', 'internal/src/plan/scan.ts', 'outline.surface, ...notes]', 'outline.surface]', 'first without typings'],
  ['the list of files', 'internal/src/plan/program-reader.ts', '${graph.fingerprint} ', '', 'source root moves'],
  ['a package that is installed twice', 'internal/src/plan/program-graph.ts', 'this.twins.has(path)', 'false', 'installed twice'],
  ['the source root', 'internal/src/plan/emitter.ts', "program.sourceRoot ?? ''", "''", 'source root moves'],
  ["TypeScript's options", RUNNER, '    typescript,\n    compilerOptions,', '    typescript,', 'are switched on'],
  ["Angular's options", RUNNER, '    angularCompilerOptions,\n', '', 'are switched on'],
  ['files that come and go', RUNNER, ' ${files.layout}', '', 'the first of two path mappings'],
  ['global declarations in a slice', SLICER, '[...targets, ...globals]', 'targets', 'a global is declared'],
  ['the declaring NgModule in a slice', SLICER, 'graph.eagerImports, declarers)', 'graph.eagerImports)', 'ngModules'],
  ['the order of files in a slice', SLICER, 'graph.entriesOf(included)', '[...graph.entriesOf(included)].reverse()', 'order of root files'],
  ['the API of what a template uses', FACTS, 'used.map((use) => this.toUse(use))', '[]', 'an input is added'],
  ['remote scoping', FACTS, 'fingerprint(this.angular.remoteScopingOf(file))', "''", 'templates turn remote scoping'],
  ['evaluated metadata', FACTS, 'fingerprint(metadata)', "''", 'a selector is a constant'],
  ['the resolved scope', FACTS, 'fingerprint(scope)', "''", 'comes to bring providers'],
  ['whether an injected name is a value', FACTS, 'values, plain.javascript', 'plain.javascript', 'left to the JIT'],
  ['what TypeScript inlines or drops', FACTS, 'values, plain.javascript', 'values', 'a const enum behind'],
  ['enums in isolated modules', FACTS, 'ts.isEnumDeclaration(node) ||', '', 'an enum is folded'],
  ['names that globals take', FACTS, 'this.namesTakenByGlobals(file), ', '', 'name of a temporary'],
  ['inferred types in declarations', FACTS, 'hash(plain.declarations)', "''", 'infers a type from another'],
  ['component or directive, in partial mode', 'ngtsc/src/internals.ts', 'isPartial ? NOT_EMITTED', 'false ? NOT_EMITTED', 'becomes a component'],
  ['bodies that Angular evaluates', SURFACE, 'ts.isReturnStatement(node.statements[0])', 'false', 'the body of a function'],
  ['bodies that a type is inferred from', SURFACE, '!isSurelyVoid(owner, node)', 'false', 'a body changes the type'],
  ['bodies of generators', SURFACE, 'owner.asteriskToken ||', '', 'a generator'],
  ['constructors that type a property', SURFACE, 'owner.parent.members.some(isTypedByAssignment)', 'false', 'a body changes the type'],
  ['bodies with an NgModule', SURFACE, '!contains(node, ts.isDecorator)', 'true', 'inside a function'],
  ['lines that a diagnostic quotes', SLICE, 'recorder.hashOf(quoted)', 'void 0', 'moves lines'],
  ['imports of the template check', SLICE, 'this.noteImportsOfTemplateCheck(file, recorder)', 'void 0', 'only the template check'],
  ['members marked as used', 'ngtsc/src/ngtsc-backend.ts', 'this.workspace.config.options.noUnusedLocals', 'false', 'unused private member'],
];
