// Each rule by which a record becomes invalid or a slice is made equal to the whole program, how to
// switch it off, and a story that must then fail.
const ANALYSER = 'internal/src/analysis/analyser.ts';
const STATES = 'internal/src/analysis/program-states.ts';
const OPTIONS = 'internal/src/build/options.kind.ts';
const RUNNER = 'internal/src/build/build-runner.ts';
const CHECKER = 'internal/src/check/checker.ts';
const IMPORTS = 'internal/src/check/imports.ts';
const GRAPH = 'internal/src/program/program-graph.ts';
const READER = 'internal/src/program/program-reader.ts';
const CLASSES = 'internal/src/signatures/classes.ts';
const APIS = 'internal/src/signatures/class-apis.ts';
const CYCLES = 'internal/src/signatures/import-cycles.ts';
const FACETS = 'internal/src/signatures/facets.ts';
const TABLE = 'internal/src/signatures/name-table.ts';
const TYPES = 'internal/src/signatures/types.ts';
const BUNDLES = 'internal/src/targets/cli/bundles.ts';
const STYLES = 'internal/src/targets/ngc/styles.ts';
const ANGULAR = 'ngtsc/src/internals/angular.ts';
const CLASS = 'ngtsc/src/internals/decorated-class.ts';
const API = 'ngtsc/src/internals/class-api.ts';
const HOOKS = 'ngtsc/src/internals/checker-hooks.ts';
const WATCHED = 'ngtsc/src/internals/watched-types.ts';
const INPUTS = 'ngtsc/src/internals/compile-inputs.ts';
const LAZY = 'ngtsc/src/internals/lazy-program.ts';
const ON_DEMAND = 'ngtsc/src/internals/on-demand-analysis.ts';
const DECLARATIONS = 'ngtsc/src/outline/declarations.ts';
const MEMBERS = 'ngtsc/src/outline/members.ts';
const MENTIONS = 'ngtsc/src/outline/mentions.ts';
const NAMES = 'ngtsc/src/outline/names.ts';
const OUTLINE = 'ngtsc/src/outline/outline.ts';
const SIGNATURE = 'ngtsc/src/outline/signature.ts';
const VISIBILITY = 'ngtsc/src/outline/visibility.ts';
const CODEGEN = 'ngtsc/src/slice/codegen-inputs.ts';
const INFERENCE = 'ngtsc/src/slice/inference.ts';
const OBSERVER = 'ngtsc/src/slice/observer.ts';
const ORDER = 'ngtsc/src/slice/check-order.ts';
const SLICE = 'ngtsc/src/slice/slice-program.ts';
const SLICE_CHECKER = 'ngtsc/src/slice/slice-checker.ts';
const SLICE_COMPILER = 'ngtsc/src/slice/slice-compiler.ts';
const SLICES = 'ngtsc/src/slice/slices.ts';
const STRUCTURE = 'ngtsc/src/slice/structure.ts';
const WRITER = 'ngtsc/src/slice/type-writer.ts';

/**
 * @typedef {{ kind: string, labels: string[] }} BlankPart
 * @typedef {{ kind: string, on: 'files' | 'program' }} DropDependencies
 * @typedef {{ file: string, code: string, without: string }} Replace
 * @typedef {{ name: string, off: BlankPart | DropDependencies | Replace, story: string }} Rule
 */

/**
 * Blanks a part of a kind's key. More labels lead to a part within it.
 * @type {(kind: string, ...labels: string[]) => BlankPart}
 */
const key = (kind, ...labels) => ({ kind, labels });

/** @type {(kind: string, on: DropDependencies['on']) => DropDependencies} */
const dependencies = (kind, on) => ({ kind, on });

/**
 * A rule that is neither has `code`, which matches in any layout, replaced by `without`. `story` is
 * a part of one story's name.
 * @type {Record<string, (
 *   | [rule: string, off: BlankPart | DropDependencies, story: string]
 *   | [rule: string, file: string, code: string, without: string, story: string]
 * )[]>}
 */
// prettier-ignore
const BY_TOPIC = {
  program: [
    ["TypeScript's options", OPTIONS, '[compilerOptions, angularCompilerOptions]', '[angularCompilerOptions]', 'are switched on'],
    ["Angular's options", OPTIONS, '[compilerOptions, angularCompilerOptions]', '[compilerOptions]', 'are switched on'],
    ['files that come and go', RUNNER, '${files.layout}', '', 'the first of two path mappings'],
    ['absent files in module resolution', dependencies('resolution', 'files'), 'the first of two path mappings'],
    ['the text of an outline', key('outline', 'source'), 'joins and leaves the program'],
    ['the module format of an outline', key('outline', 'format'), 'decides which types of a dual'],
    ['imports that come and go', READER, 'relinked ||', '', 'joins and leaves the program'],
    ['the order of root files', READER, '|| !sameRoots', '', 'which component is scoped remotely'],
    ['the list of files', key('program', 'files'), 'a composite project'],
    ['reference directives', key('program', 'directives'), 'names absent types'],
    ['type packages that do not resolve', key('program', 'typePackages'), 'a type root gains a folder'],
    ["a replacement of TypeScript's library", READER, 'if (replacement)', 'if (false)', 'comes to replace a part'],
    ['a package that is installed twice', GRAPH, 'packageId === undefined', 'true', 'stands for its twin'],
    ['the peers of twins', GRAPH, 'peersOfTwins.get(path)', "''", 'twins come to have different peers'],
    ['files that only a package leads to', GRAPH, '!own.has(node)', 'false', 'a package of TypeScript sources'],
    ['a script is global', OUTLINE, 'file.statements.length > 0', 'false', 'declared by a script'],
    ['an augmentation is global', OUTLINE, '|| isAugmentation(it)', '', 'a module is augmented'],
    ['a namespace export is global', OUTLINE, 'ts.isNamespaceExportDeclaration(it)', 'false', 'also a global namespace'],
    ['a library reference is global', OUTLINE, 'file.libReferenceDirectives.length > 0', 'false', 'a library reference come and go'],
    ['an assignment in JavaScript is global', OUTLINE, 'return assignsGlobals(', 'return false && (', 'declares a global by assigning'],
  ],
  keys: [
    ["a module's text, for its analysis", key('analysis', 'source'), 'only an initializer renames'],
    ['evaluated values, for an analysis', key('analysis', 'values'), 'the path of a template'],
    ['the files that an analysis read', dependencies('analysis', 'files'), 'a template and a style'],
    ['templates, among the sources of a module', ANALYSER, 'analyses.get(node)?.resourcesHash', "''", 'a template and a style'],
    ["a module's sources, for its usage", key('usage', 'sources'), 'templates turn remote scoping'],
    ['evaluated values, for a usage', key('usage', 'values'), 'a template that is a constant comes to use'],
    ['what can match, for a usage', key('usage', 'scope'), 'leaves and enters the scope'],
    ['new classes, in a running instance', ANALYSER, '!sameValues(this.linked.analyses,', '!Boolean(this.linked.analyses,', 'moves from one template to another'],
    ['new types, in a running instance', ANALYSER, 'this.linked?.types !== types', '!this.linked', 'a body changes the type'],
    ['new usages, in a running instance', ANALYSER, '!sameValues(this.model.usages,', '!Boolean(this.model.usages,', 'templates turn remote scoping'],
    ['new names, in a running instance', TABLE, 'seen(file) === seen(files[node])', 'true', 'three imports away'],
    ["a module's sources, for its check", key('check', 'sources'), 'the first to need a global type'],
    ['the files that a check read', dependencies('check', 'files'), 'only the layout of an expression'],
    ["TypeScript's own library is checked", CHECKER, 'program.layout.checksStandardLibrary', 'false', 'library alone'],
    ["globals, for the check of TypeScript's library", key('check', 'globals'), 'library alone'],
    ['the types that a module uses', key('check', 'imports', 'types'), 'three imports away'],
    ['evaluated values, for a check', key('check', 'imports', 'values'), 'a value changes that one module evaluates'],
    ['the APIs that a template uses', key('check', 'imports', 'directives'), 'a declared directive gains a member'],
    ['whether a module is emitted', IMPORTS, 'names.program.graph.external.has(node)', "''", 'a file behind a link is emitted'],
    ["a module's sources, for its output", key('output', 'sources'), 'nothing changes, then a body'],
    ['the codegen inputs, for an output', key('output', 'codegen'), 'an input is added, renamed'],
    ['the source root, for an output', key('output', 'sourceRoot'), 'source root moves'],
    ['imports of the template check', SLICE_CHECKER, 'this.recordImportsOfTemplateCheck(file, recorder)', '', 'only the template check imports changes'],
    ['the files that syntax is copied from', SLICE_CHECKER, 'this.recordText(copied, recorder)', '', 'only the layout of an expression'],
  ],
  'dependencies on the program': [
    ['of a check', dependencies('check', 'program'), 'offer a shorter name'],
    ['an error depends on the program', SLICE_CHECKER, 'hasErrors ||', '', 'an error names a module'],
    ['a declaration file depends on all exports', SLICE_CHECKER, 'findings?.namesForeignTypes', 'false', 'offer a shorter name'],
    ['also one that names a type through a namespace', CODEGEN, '| \\* as |', '|', 'a barrel drops a type'],
    ['a check depends on those that mask its errors', SLICE_CHECKER, ', ...masks', '', 'kept too deep a type'],
    ['a file that was checked ahead may mask errors', SLICES, 'checker.recordMasks(path)', '', 'most files are new'],
    ['an analysis that asked for a later class depends on the program', SLICE_CHECKER, 'angular.analysis.askedAhead.has(file)', 'false', 'bootstraps a standalone'],
    ['the program has the text of each file', STATES, 'hash + format + resolved +', '', 'an error names a module'],
    ['the exports have what modules pass on', STATES, 'return [passing,', 'return [', 'offer a shorter name'],
    ['the exports have the imports of packages', STATES, '...throughPackages', '', 'makes a link known'],
    ['the exports have each package.json', STATES, 'this.manifests()', "''", 'the exports of a package hide'],
  ],
  signatures: [
    ['punctuation and keywords', SIGNATURE, 'if (between)', 'if (false)', 'a keyword turns'],
    ['the last comma of a pattern', SIGNATURE, 'node.elements.hasTrailingComma', '0', 'the last comma of a pattern'],
    ['which mention stands where', SIGNATURE, '${this.mentions.get(mention)}', '', 'a third local name'],
    ['the names that a declaration is exported under', DECLARATIONS, '[ exportedAs,', '[', 'an interface loses the export'],
    ['whether a variable is constant', DECLARATIONS, 'ts.getCombinedNodeFlags(it) & ts.NodeFlags.BlockScoped', '0', 'a constant becomes a variable'],
    ['whether a declaration is ambient', DECLARATIONS, 'hasModifier(it, ts.ModifierFlags.Ambient)', '0', 'stops being ambient'],
    ['whether a constructor has parameters', DECLARATIONS, '${node.parameters.length > 0}', '', 'a plain provider gains a parameter'],
    ['the libraries that a file refers to', NAMES, 'file.libReferenceDirectives.map(', '[].map(', 'a library reference names an older'],
    ['what an augmentation sees in its module', NAMES, ', ...ofAugmented', '', 'an augmentation mentions an export'],
    ['a module with `export =` is taken whole', NAMES, '!!statement.isExportEquals', 'false', 'assigns its exports'],
    ['a module with a hoisted variable is taken whole', NAMES, '&& hoists(statement)', '&& false', 'hoisted out of a block'],
    ['JavaScript is taken whole', NAMES, '/\\.[cm]?ts$/.test(file.fileName)', 'true', 'a comment of JavaScript'],
    ['an import that is not used', NAMES, '...finder.imported,', '', 'an unused import loses'],
    ['a re-export', NAMES, "...exports.flatMap(([, it]) => it.split(' ')),", '', 'a re-exported name goes'],
    ["TypeScript's helpers", NAMES, "it.pos < 0 ? '*' : ''", "''", 'tslib loses a helper'],
    ['an import type', MENTIONS, "qualifier ? keyOf(qualifier.text) : '*'", "''", 'the keys of a module'],
    ['a member of a namespace import', MENTIONS, 'keyOf(member.text)', "''", 'a member of a namespace import'],
    ['a shorthand property', MENTIONS, 'ts.isShorthandPropertyAssignment(parent) ||', '', 'a shorthand property'],
    ['a constant that TypeScript folds', VISIBILITY, '&& isFoldable(node))', '&& false)', 'a template literal folds it'],
    ['the value of an enum member', VISIBILITY, 'ts.isEnumMember(parent) ||', '', 'a const enum behind'],
    ['a body that Angular evaluates', VISIBILITY, 'ts.isReturnStatement(node.statements[0])', 'false', 'the body of a function'],
    ['a static member that Angular evaluates', VISIBILITY, 'return !hasModifier(node, ts.ModifierFlags.Static)', 'return true', 'evaluated from a static'],
    ['Angular evaluates decorators', NAMES, 'ts.isDecorator(part) ||', '', 'a selector is a constant'],
    ['Angular evaluates a base class', NAMES, '|| isBase', '', 'an inherited constructor'],
    ['a nested class may evaluate anything', NAMES, 'mentions.push(...all)', '', 'by way of a local variable'],
  ],
  names: [
    ['the text of a file that is taken whole', FACETS, '(outline.tokens ?? hash) +', '', 'typings that are taken whole'],
    ['the imports of a file that is taken whole', FACETS, 'resolved, names.importsOf(node))', "resolved, ['', []])", 'a package changes behind another'],
    ['global declarations', FACETS, '[ALL_GLOBALS]', '[]', 'declared by a script'],
    ['how references resolve', FACETS, 'labelled(format + resolved,', 'labelled(format,', 'an untyped package is removed'],
    ['the module format', FACETS, 'labelled(format + resolved,', 'labelled(resolved,', 'turns its modules into CommonJS'],
    ['names that clash in a barrel', FACETS, 'names.clashesOf(node)', "['', []]", 'where it then clashes'],
    ['a route that passes on a mere type', TABLE, '`type ${route}`', 'route', 'passes a class on as a mere type'],
    ['an `export type *` on the way', TABLE, 'onlyTypes ||', '', 'a barrel at the top'],
    ['an own export shadows a star', TABLE, 'if (own) return', 'if (own && !this.starsOf(node).named.has(name)) return', 'a barrel shadows a name'],
    ['a star from a file that is taken whole', TABLE, "[this.entity(target, 'file')]", '[]', 'a barrel passes on JavaScript'],
    ['the names of a namespace', TABLE, '${names.join()}', '', 'a barrel renames an export'],
    ['a global that is the default export', NAMES, ': [local.text]', ': []', 'names another global'],
    ['a module that an augmentation may add the name to', TABLE, '(name && augmented)', "''", 'whose augmentation declares'],
    ['the specifier of an ambient module', TABLE, "matters ? specifier : ''", "''", 'another ambient module'],
  ],
  inference: [
    ["a module's text", key('inference', 'source'), 'a body changes the type'],
    ['what it infers from', key('inference', 'types'), 'an inferred type follows another file'],
    ['new answers, in a running instance', ANALYSER, '!sameValues(this.inferred.from,', '!Boolean(this.inferred.from,', 'a body changes the type'],
    ['new code, in a running instance', ANALYSER, 'this.sources.texts !== texts', 'false', 'an inferred member follows'],
    ['the fingerprint of a type', TYPES, '[fingerprint,', "['',", 'a body changes the type'],
    ['what a type mentions', TYPES, 'mentions.flatMap(', '[].flatMap(', 'an inferred type names a type that changes'],
    ['the text, for a type that cannot be written', TYPES, 'names.program.files[node].hash', "''", 'the far end of a chain'],
    ['the imports, for a type that cannot be written', TYPES, "[names.entity(node, 'infersFrom')]", '[]', 'a local class takes'],
    ['a variable', VISIBILITY, '!node.type && !!node.initializer', 'false', 'a statement narrows the variable'],
    ['a property', VISIBILITY, 'ts.isPropertyDeclaration(node)) return !node.type', 'ts.isPropertyDeclaration(node)) return false', 'a static block gives'],
    ['a type query', VISIBILITY, 'ts.isTypeQueryNode(node)', 'false', 'narrows what typeof'],
    ['a base class from a call', VISIBILITY, '!ts.isIdentifier(base)', 'false', 'a mixin is called'],
    ['a base class from a variable', VISIBILITY, 'name === base.text', 'false', 'narrows a base class'],
    ['a base class in a namespace', VISIBILITY, '|| parent.parent.parent !== file', '', 'a class in a namespace has a base'],
    ['a base class after a statement', VISIBILITY, '|| hasControlFlow(file)', '', 'narrows the imported base'],
    ['a computed member of an enum', VISIBILITY, 'return mayBeComputed(node)', 'return false', 'computed from a field'],
    ['a computed name', VISIBILITY, '!ts.isLiteralExpression(node.expression)', 'false', 'narrows a computed name'],
    ['a function with properties', VISIBILITY, '|| hasExpando(node)', '', 'a function that has no body'],
    ['what a declaration file repeats', INFERENCE, 'printed?.(name)', 'undefined', 'the assertion of a property'],
    ['what that mentions', INFERENCE, 'declarations.has(it.text)', 'false', 'only while that is exported'],
    ['a missing property is not an undefined one', WRITER, '${isPlain}', '', 'no longer takes undefined'],
    ['the type of a key', WRITER, '[nameType,', '[', 'from a string into a number'],
    ['the members of a local interface', WRITER, '&& isNameable(symbol)) return', ') return', 'a method that returns a local interface'],
    ['a constraint', WRITER, 'constraintOf(parameter)', 'undefined', 'an inferred function narrows'],
    ['a constant that may serve as a key', VISIBILITY, '|| mayServeAsKey(node)', '', 'no longer narrows as a key'],
    ['a written never', WRITER, 'writtenTypeOf(declaration) &&', 'false &&', 'its never written no longer'],
    ['an any that evolves', WRITER, 'checker.getAnyType()', 'checker.getNullType()', 'one that evolves'],
    ['a default export', VISIBILITY, 'ts.isExportAssignment(node) ||', '', 'a default export is an expression'],
    ['a parameter with a default', VISIBILITY, '(initializer || !ts.isIdentifier(name))', 'false', 'a default gives a parameter'],
    ['a result', VISIBILITY, 'returns(owner.body!)', 'false', 'a body changes the type'],
    ['a generator', VISIBILITY, '!!owner.asteriskToken', 'false', 'a generator'],
    ['a constructor that types a property', VISIBILITY, 'owner.parent.members.some(isTypedByAssignment)', 'false', 'a constructor gives a property'],
    ['a property of a function', INFERENCE, 'hasExpando(place)', 'false', 'gives a function a property'],
    ['a literal that widens', WRITER, 'type.freshType === type', 'false', 'but stops widening'],
    ['the value of a literal', WRITER, 'JSON.stringify(type.value)', "''", 'an inferred literal'],
    ['a type predicate', WRITER, 'checker.getTypePredicateOfSignature(signature)', 'undefined', 'stops being a type predicate'],
    ['the arguments of a type', WRITER, 'checker.getTypeArguments(type as ts.TypeReference)', '[]', 'an inferred array'],
    ['the shape of a tuple', WRITER, 'tupleShape(target as ts.TupleType)', "''", 'an inferred tuple'],
    ['the traits of a property', WRITER, 'JSON.stringify(traits)', "''", 'an inferred property is renamed'],
    ['an index signature', WRITER, 'indexes, ordered', 'ordered', 'an inferred index signature'],
  ],
  members: [
    ['those that a check asked for', dependencies('check', 'program'), 'a service gains members'],
    ['those that an inference asked for', dependencies('inference', 'program'), 'an inferred member follows'],
    ['all, where nothing was observed', IMPORTS, 'types.whole.of(it)', "''", 'some union changes behind a member'],
    ['all behind an alias, where none could be told', TYPES, 'inference?.isCoarse', 'false', 'cannot be written down'],
    ['what a cached answer asked', 'ngtsc/src/internals/question-log.ts', 'if (trace) log.steps.push(trace)', '', 'outlives the first'],
    ['those of a base', WATCHED, 'isAnswered ? []', 'true ? []', 'a base changes a member'],
    ['a constructor', WATCHED, 'shape.isStatic ? OF_STATIC_SIDE', 'false ? OF_STATIC_SIDE', 'a constructor gains a parameter'],
    ['the one that tells two types apart', HOOKS, 'of [source, target]', 'of []', 'told two types apart'],
    ['the private one that tells two classes apart', HOOKS, 'of [one, other]', 'of []', 'told two classes apart'],
    ['one with a private name', OBSERVER, 'hasPlainName(plain)', 'hasPlainName(name)', 'with a private name'],
    ['those that a check asks for later', HOOKS, 'return place ?', 'return false ?', 'TypeScript puts off'],
    ['those behind a base class', OBSERVER, 'isHeritage || !settled', '!settled', 'extends a constant'],
    ['those behind an alias in an inferred type', WRITER, 'this.mentions.push(...members)', '', 'an inferred type names an alias'],
    ['an alias that reads code', OBSERVER, 'readsCode ? undefined', 'false ? undefined', 'cannot be written down'],
    ['the keys in an inferred type', WRITER, "+ members.sort().join('|')", "|| members.sort().join('|')", 'the keys of a model'],
    ['the source of an inferred member', TYPES, 'signed(names, node, source)', "['', []]", 'an inferred member follows'],
    ['the default of a parameter property', 'ngtsc/src/outline/parts.ts', 'ts.isParameter(it) && !it.type', 'false', 'the default of a parameter property'],
    ['a static one that a qualified name leads to', HOOKS, 'this.log.steps.push(shape.member(name))', ';', 'JavaScript passes a static member on'],
    ['the declaration that an overload is in', DECLARATIONS, 'owners.indexOf(parent)', '0', 'an overload moves to a later part'],
    ['a class that Angular reads as typings has them in its signature', MEMBERS, '!isCompiled(node) &&', '', 'a directive written out'],
  ],
  bindings: [
    ['those that a template names', APIS, 'boundNames.has(name)', 'false', 'captures a plain attribute'],
    ['those of a structural directive', 'ngtsc/src/internals/bound-names.ts', ", 'templateAttrs'", '', 'a key of a structural directive'],
    ['those that a host listens to', 'ngtsc/src/internals/bound-names.ts', 'listeners.map(', '[].map(', 'the host of another listens to'],
    ['without the target of the event', 'ngtsc/src/internals/bound-names.ts', "it.indexOf(':') + 1", '0', 'hears on the body'],
    ['those that are required', APIS, 'it.isRequired ||', '', 'not bound becomes required'],
    ['all of a generic directive', APIS, 'api.isGeneric', 'false', 'a new input of a generic directive'],
    ['all, in partial mode', ANGULAR, "=== 'partial') return undefined", '=== 0) return undefined', 'an input is added, renamed'],
    ['what typings rest on', APIS, 'this.isOpaque(entity) ?', 'false ?', 'is hosted on a source'],
    ['where the type of a transform is imported from', API, 'owner?.specifier,', '', 'the barrel of a transform stops'],
    ['the names that it has there', STATES, 'names.namesFor(entity, owner)', "''", 'the barrel of a transform stops'],
    ['its import in a declaration file', CODEGEN, 'imports.length > 0', 'false', 'a barrel renames the type of a transform'],
  ],
  scopes: [
    ['what a template makes of its scope', IMPORTS, 'usage?.scope,', '', 'loses its schema'],
    ['the schemas of a scope', ANGULAR, ', scope.schemas', '', 'loses its schema'],
    ['how the matches are imported', SLICE_COMPILER, ', this.codegen.matchesIn(file)', '', 'under its own name too'],
    ['all that an NgModule takes in', CLASSES, 'this.injectors.of(entity)', "''", 'comes to bring providers'],
    ["a standalone import's own imports, for an NgModule", CLASSES, "[...OF_NG_MODULE, 'takes']", 'OF_NG_MODULE', 'comes to bring providers'],
    ['the scope of the declaring NgModule', CLASSES, '[...taken, ...this.declarersOf(entity)]', 'taken', 'leaves and enters the scope'],
    ['the scope of what a component imports', CLASSES, '[...taken,', '[', 'takes in an NgModule that exports'],
    ["where a library's NgModule was first found", CLASSES, 'this.libraries.get(to.join()),', '', 'two entry points of a library'],
    ['the names that it has there', CLASSES, 'it.through.flatMap(', '[].flatMap(', 'two entry points of a library'],
    ["the order in which libraries' NgModules are read", key('libraries', 'links'), 'two entry points of a library'],
    ["that order, in a slice", SLICE_COMPILER, 'if (scopes)', 'if (false)', 'two entry points of a library'],
    ['a class that two NgModules declare', CLASSES, 'this.declarersOf(entity).length > 1', 'false', 'a pipe is declared a second time'],
    ['the name that its package exports it under', CLASSES, 'this.exportNamesOf(it, ownerNode)', "''", 'under its own name too'],
    ['the selector of a class', CLASS, 'usable?.selector,', '', 'moves from one template to another'],
    ['the name of a pipe', CLASS, 'usable?.name,', '', 'a declared pipe is renamed'],
    ['whether a class is standalone', CLASS, 'usable?.isStandalone,', '', 'stops being standalone'],
    ['whether an NgModule has providers', CLASS, 'module.mayDeclareProviders,', '', 'comes to bring providers'],
    ['the schemas of an NgModule', CLASS, 'module.schemas,', '', 'loses its schema'],
    ['the files that list a class for an NgModule', CLASS, 'filesOnTheWay(module, node, context)', "''", 'a list of declarations comes'],
    ['whether a constructor can be injected', CLASS, 'Array.isArray(injected) || injected', "''", 'an inherited constructor'],
    ['what Angular makes of an evaluated class', CLASSES, '[this.identityOf(it), []]', "['', []]", 'an inherited constructor'],
    ['the metadata of a used class', APIS, 'api.common', "''", 'gains a slot'],
    ['the metadata of a class that counts in full', APIS, 'api.whole', "''", 'a new input of a generic directive'],
    ['a base class', CLASS, "'extends', base", "'extends', []", 'an inherited input loses its decorator'],
    ['a host directive', CLASS, "'restsOn', hosted", "'restsOn', []", 'a host directive changes'],
    ['the types of a transform', CLASS, '...accepted,', '', 'a transform takes an alias'],
    ["the NgModule's first directive, for a host listener", CLASSES, '...hosts,', '', 'a host listener'],
    ["the NgModule's first directive, in a slice", ANGULAR, 'if (first)', 'if (false)', 'a host listener'],
    ['the declaring NgModule, in a slice', ON_DEMAND, 'this.analyse(this.files.fileAt(path))', '', 'a declared directive gains a member'],
    ['a second declaring NgModule, in a slice', ON_DEMAND, 'readNgModule(ref)?.declarations', '[]', 'a pipe is declared a second time'],
    ['an injected class, in a slice', ON_DEMAND, "['getInjectableMeta']", '[]', 'a component is edited whose provider'],
    ['a later class is unknown to an analysis', ON_DEMAND, 'return isLater', 'return false', 'bootstraps a standalone'],
    ['the slots of a template that is left out', ON_DEMAND, 'template.slots', '[]', 'a user of slots is edited'],
    ['a file that was analysed for its scope alone is analysed anew', SLICE_COMPILER, 'analysis.scopeOnly.has(path)', 'false', 'one commit edits'],
  ],
  cycles: [
    ["a component's own", IMPORTS, 'cycles.get(node),', '', 'an import turns remote scoping on'],
    ["those of an NgModule's components", IMPORTS, 'cycles.has(declared)', 'false', 'an import turns remote scoping on'],
    ['what a remotely scoped component uses', IMPORTS, '...usages.get(declared),', '', 'templates turn remote scoping'],
    ['the imports that earlier templates add', CYCLES, 'importsOf(node).push(...targets)', '', 'templates turn remote scoping'],
    ['those that Angular overlooks', CYCLES, 'inGroup(importsOf(from)), verdicts)', 'inGroup(importsOf(from)), new Map([[node, true]]))', 'overlooks a cycle'],
    ['an import of a mere type closes none', OUTLINE, "isTypeOnly ? 'other'", "false ? 'other'", 'a re-export of a mere type'],
    ['a re-export closes one', OUTLINE, 'ts.isExportDeclaration(parent)', 'false', 'a re-export of a mere type'],
    ['a class is resolved again when it closes one', ON_DEMAND, '(closesCycle &&', '(false &&', 'templates turn remote scoping'],
    ['an NgModule is resolved with its remote components', SLICES, ', ...remote]', ']', 'an NgModule is edited while'],
    ['an error takes the whole program', SLICES, 'reportsCycles ? undefined', 'false ? undefined', 'which partial mode refuses'],
  ],
  order: [
    ['the program is checked in order', CHECKER, 'check.orderMatters ||', '', 'rightly expects'],
    ['that check is valid for one program', key('ordered', 'program'), 'blamed for too deep a type'],
    ['ten suggestions in a program', CHECKER, 'unknownNames > MAX_SUGGESTIONS', 'false', 'ten spelling suggestions'],
    ['errors that are reported once', ORDER, '[...REPORTED_ONCE,', '[', 'too deep a type is silenced'],
    ['an unused @ts-expect-error', ORDER, '...CIRCULAR, UNUSED_EXPECT_ERROR,', '...CIRCULAR,', 'rightly expects'],
    ['an expected error that another file may take', CHECKER, 'masking > 1', 'false', 'a comment expects the one report'],
    ['a private member that an earlier file may read', CHECKER, '!!check.hasUnusedMember', 'false', 'by a key that it puts together'],
    ['an error in a merged declaration', ORDER, 'hasErrorInMergedDeclaration(slice, [file])', 'false', 'an error into its augmentation'],
    ['a pattern whose type is inferred', ORDER, 'diagnostics.some(isInInferredPattern)', 'false', 'in a nested pattern'],
    ['a mere type that is merged on its way', SLICE_CHECKER, 'mergesTypeOnlyImport(slice, file)', 'false', 'merged with a namespace on its way'],
    ['a union that becomes overloads', HOOKS, 'log.steps.push(UNION_ORDER)', ';', 'which overload is the last'],
    ['silenced errors count', SLICE, '/@ts-(ignore|expect-error)/.test(file.text)', 'false', 'ten spelling suggestions'],
    ['members marked as used', SLICES, 'this.workspace.config.options.noUnusedLocals', 'false', 'a private member of a global class'],
  ],
  'codegen inputs': [
    ['the API of what a template uses', CODEGEN, 'this.angular.usedBy(file)', '[]', 'an input is added, renamed'],
    ['remote scoping', CODEGEN, 'this.angular.remoteScopingOf(file)', "''", 'templates turn remote scoping'],
    ['evaluated metadata', CODEGEN, 'this.metadataOf(file, copiedFrom)', "''", 'a selector is a constant'],
    ['the resolved scope', CODEGEN, 'this.angular.resolutionsOf(file), copiedFrom', "'', copiedFrom", 'comes to bring providers'],
    ['whether an injected name is a value', CODEGEN, 'values, javascript', 'javascript', 'left to the JIT compiler'],
    ['what TypeScript inlines or drops', CODEGEN, 'values, javascript', 'values', 'a const enum behind'],
    ['the module format', CODEGEN, 'file.impliedNodeFormat,', '', 'turns CommonJS into ES'],
    ['names that globals take', CODEGEN, 'this.namesTakenByGlobals(file),', '', 'name of a temporary'],
    ['enums in isolated modules', CODEGEN, 'ts.isEnumDeclaration(node) ||', '', 'an enum is folded'],
    ['a default export in isolated modules', CODEGEN, '|| ts.isExportAssignment(node)', '', 'comes to have a value'],
    ['decorator metadata in isolated modules', CODEGEN, '!options.emitDecoratorMetadata', 'true', 'decorator metadata names'],
    ['silenced errors in isolated modules', CODEGEN, "!file.text.includes('@ts-')", 'true', 'its re-export is silenced'],
    ['inferred types in declarations', CODEGEN, 'withoutUnionOrder(declarations', 'String(0', 'infers a type from another'],
    ['but not the order of a union', CODEGEN, 'withoutUnionOrder(declarations', 'String(declarations.text', 'a union comes out in another order'],
    ['the text of copied syntax', STRUCTURE, 'write(node.getText())', '', 'keeps its offset'],
    ["users' names that are also the compiler's", INPUTS, 'NOT_EMITTED.get(holder)', '[...NOT_EMITTED.values()].flat()', 'shared host attributes'],
    ['component or directive, in partial mode', INPUTS, '&& !this.isPartial', '', 'whose output names the kind'],
  ],
  slices: [
    ['global declarations', LAZY, ', ...layout.globals', '', 'declared by a script'],
    ['twins', LAZY, 'merged.get(given) ??', '', 'stands for its twin'],
    ['the source root', SLICE, 'layout.sourceRoot !== undefined', 'false', 'source root moves'],
    ['all files, for declaration files', SLICE, 'this.options.declaration ||', '', 'offer a shorter name'],
    ['all files, to word an error', SLICES, '!program.lacksFiles', 'true', 'an error names a module'],
    ['packages that only the template check imports', SLICE, 'path && !this.has(path)', 'false', 'only the template check imports changes'],
    ['a type check inside a module', SLICE, '|| replacesFiles', '', 'an inline type constructor'],
    ['a template that is named like a sheet', SLICE_COMPILER, 'this.sheets.has(text)', 'false', 'the file ending of a style sheet'],
    ['a missing output is no success', SLICE_COMPILER, 'files.length === 0', 'false', 'a slice writes nothing'],
  ],
  styles: [
    ['the text of an inline style', key('style', 'source'), 'an inline style comes to be Sass'],
    ['the folders that are searched', key('style', 'includePaths'), 'a Sass sheet, its partial'],
    ['all that Sass read', dependencies('style', 'files'), 'a Sass sheet, its partial'],
    ['the language of inline styles', key('analysis', 'inlineStyleLanguage'), 'an inline style comes to be Sass'],
    ['plain CSS, for an output', STYLES, '...plain.map(([, hash]) => hash),', '', 'a template and a style'],
    ['compiled CSS, for an output', STYLES, 'hash(cssOf(it))', "''", 'a Sass sheet, its partial'],
    ['an output without its styles serves no full build', 'internal/src/engine/key.ts', 'valueOf(key[label]) !== stored[label]', 'valueOf(key[label]) !== (stored[label] ?? valueOf(key[label]))', 'compiles no styles'],
  ],
  cli: [
    ['what the bundler made of a style', key('output', 'assets'), 'bundles styles otherwise'],
    ["the name of a worker's bundle", BUNDLES, '[own.part!.hash, names]', '[own.part!.hash]', 'gets another name'],
    ['file replacements', 'ngtsc/src/resolver.ts', 'this.config.replacements.get(module.resolvedFileName)', 'undefined', 'the CLI replaces a file'],
    ["what the CLI's transformers do", CODEGEN, '...texts,', '', 'a lazy route moves'],
    ['const enums, for hot replacement', 'ngtsc/src/targets/cli-emitter.ts', "!this.source.options['_enableHmr']", 'true', 'is handed a const enum'],
    ['the output of a module with an error', key('output', 'target'), 'emits a module with an error'],
  ],
};

/** @type {Rule[]} */
export const RULES = Object.entries(BY_TOPIC).flatMap(([topic, rows]) =>
  rows.map((row) => {
    const name = `${topic}: ${row[0]}`;
    if (row.length === 3) return { name, off: row[1], story: row[2] };
    const [, file, code, without, story] = row;
    return { name, off: { file, code, without }, story };
  }),
);
