import ts from 'typescript';
import { walk } from '../syntax';
import {
  type Compilation,
  type Dependency,
  isComponent,
  isNgModule,
  isRef,
  type Meta,
  type NgCompiler,
  recordsIn,
  type Ref,
  type Trait,
} from './angular-shapes';
import { namingTransformsOf } from './class-api';
import { expectShape } from './shape';

/** A directive or pipe that a template uses. */
export interface UsedClass {
  readonly node: ts.NamedDeclaration;
  readonly matches: string;
  readonly inputs: string[];
  readonly outputs: string[];
  readonly exportAs: string[];
  readonly importedAs: string;
}

/**
 * Fields of Angular's analysis that only feed diagnostics and scopes, which would cause needless
 * compiles; and the parsed template, which follows from its text. They go by the field that has
 * them, as an input may have any name. A field that is not named here counts as an input, so a new one
 * in a later Angular errs towards compiling.
 */
const NOT_EMITTED = new Map([
  [
    '',
    [
      'resolvedImports',
      'resolvedDeferredImports',
      'importRefs',
      'providersRequiringFactory',
      'viewProvidersRequiringFactory',
      'baseClass',
      'schemas',
      'typeCheckMeta',
      'hostBindingNodes',
      'resources',
    ],
  ],
  ['meta', ['typeSourceSpan']],
  ['mod', ['schemas']],
  ['imports', ['resolvedReferences']],
  ['template', ['nodes', 'diagNodes', 'file']],
  ['declarations', ['importedFile']],
]);

/** Of Angular's `ImportFlags`: no aliasing, and types may be imported. */
const FOR_A_TYPE = 2 | 4;

/** Reads what Angular is about to compile a file's classes from. */
export class CompileInputs {
  /** Angular reads a library's class from its typings anew each time that it is asked. */
  private readonly metadata = new Map<ts.Node, Meta | null>();

  constructor(
    private readonly compiler: NgCompiler,
    private readonly compilation: Compilation,
    private readonly isPartial: boolean,
  ) {}

  /** What the file's templates use, from the start or deferred. */
  usedBy(file: ts.SourceFile): UsedClass[] {
    return recordsIn(this.compilation, file).flatMap(({ node, traits }) =>
      traits.filter(isComponent).flatMap(({ resolution }) => {
        const remote = this.compilation.scopeRegistry.getRemoteScope(node);
        const eager = remote
          ? [...remote.directives, ...remote.pipes].map((ref) => this.usedClass(ref))
          : (resolution?.declarations ?? []).flatMap(({ ref, type }) =>
              ref ? this.usedClass(ref, type) : [],
            );
        const deferred = [...(resolution?.deferPerBlockDependencies?.values() ?? [])].flat();
        return [
          ...eager,
          ...deferred.map((it) => this.usedClass(it.declaration, it.typeReference)),
        ];
      }),
    );
  }

  /** Which of the file's classes are remotely scoped, and the scopes that its NgModules set. */
  remoteScopingOf(file: ts.SourceFile): unknown {
    const { scopeRegistry, refEmitter } = this.compilation;
    const own = recordsIn(this.compilation, file).map(
      ({ node }) => !!scopeRegistry.getRemoteScope(node),
    );
    const declarations = this.traitsIn(file)
      .filter(isNgModule)
      .flatMap(({ analysis }) => analysis?.declarations ?? []);
    const declared = declarations.flatMap((component) => {
      const scope = scopeRegistry.getRemoteScope(component.node);
      const emit = (refs: Ref[]): unknown[] =>
        refs.map((ref) => refEmitter.emit(ref, file).expression);
      return scope ? [[[component], scope.directives, scope.pipes].map(emit)] : [];
    });
    return [own, declared];
  }

  metadataOf(file: ts.SourceFile): unknown {
    return this.traitsIn(file).map(({ handler, analysis }) => [handler.name, analysis]);
  }

  /** The imports of what transforms take. Angular writes them into a declaration file only as it emits. */
  transformImportsOf(file: ts.SourceFile): unknown[] {
    const { reflector, refEmitter, scopeRegistry } = this.compilation;
    const imports: unknown[] = [];
    const types = recordsIn(this.compilation, file).flatMap(({ node }) =>
      namingTransformsOf(scopeRegistry.localReader.getDirectiveMetadata({ node }) ?? {}),
    );
    for (const type of types) {
      const Reference = type.constructor as new (node: ts.Node, owner: unknown) => Ref;
      const resolutionContext = type.node.getSourceFile().fileName;
      walk(type.node, (it) => {
        if (!ts.isTypeReferenceNode(it)) return;
        const found = reflector.getDeclarationOfIdentifier(
          ts.isIdentifier(it.typeName) ? it.typeName : it.typeName.right,
        );
        if (
          !found ||
          !ts.isSourceFile(found.node.parent) ||
          !ts.isExternalModule(found.node.parent)
        )
          return;
        const owner =
          typeof found.viaModule === 'string'
            ? { specifier: found.viaModule, resolutionContext }
            : type.bestGuessOwningModule;
        imports.push(
          refEmitter.emit(new Reference(found.node, owner), file, FOR_A_TYPE).expression,
        );
      });
    }
    return imports;
  }

  /** What resolving the scopes of the file's classes came to. */
  resolutionsOf(file: ts.SourceFile): unknown {
    const resolutions = this.traitsIn(file).map(({ resolution }) => ({
      ...resolution,
      // Keyed by the parsed blocks, which follow from the template's text.
      deferPerBlockDependencies: [...(resolution?.deferPerBlockDependencies?.values() ?? [])],
    }));
    return [resolutions, this.compilation.traitCompiler.exportStatements.get(file.fileName)];
  }

  /** How to read the objects that the other methods lead to. `holder` is the field that has `value`. */
  fieldsOf(value: object, holder: string): [string, unknown][] {
    // A `Reference`: how it is written in this file is in the expression beside it.
    if (isRef(value)) return [['declaration', value.node]];
    const isExpression =
      typeof (value as { visitExpression?: unknown }).visitExpression === 'function';
    const ignored = isExpression ? ['sourceSpan'] : (NOT_EMITTED.get(holder) ?? []);
    // Only partial output says whether a dependency is a component or a directive.
    const isKind = (name: string): boolean =>
      holder === 'declarations' && name === 'isComponent' && !this.isPartial;
    return Object.entries(value).filter(([name]) => !ignored.includes(name) && !isKind(name));
  }

  private traitsIn(file: ts.SourceFile): Trait[] {
    return recordsIn(this.compilation, file).flatMap(({ traits }) => traits);
  }

  private usedClass({ node }: Ref, type?: Dependency['type']): UsedClass {
    const meta = this.metadata.get(node) ?? this.compiler.getMeta(node);
    expectShape(meta, 'metadata of a used class');
    this.metadata.set(node, meta);
    const imported = type?.value && `${type.value.name} from ${type.value.moduleName}`;
    return {
      node,
      matches: meta.selector ?? meta.name ?? '',
      inputs: meta.inputs?.propertyNames ?? [],
      outputs: meta.outputs?.propertyNames ?? [],
      exportAs: meta.exportAs ?? [],
      importedAs: imported ?? (type?.node && ts.isIdentifier(type.node) ? type.node.text : ''),
    };
  }
}
