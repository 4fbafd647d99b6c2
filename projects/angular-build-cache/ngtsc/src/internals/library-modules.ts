import type { Address, ClassLink, Hash, LibraryModule, Owner } from 'angular-build-cache/internal';
import type ts from 'typescript';
import type { Compilation, NgCompiler, OwningModule, Ref } from './angular-shapes';
import { withMethods } from './shape';

export interface LibrarySource {
  addressOf(node: ts.Node): Address;
  declarationAt(address: Address): ts.Node | undefined;
  ownerOf(module: OwningModule): Owner;
  fileNamed(name: string): ts.SourceFile | undefined;
}

/** Begins a place to resolve from that is in truth the name of the result. */
const RESOLVED = '\0';

/** Has Angular read the NgModules of libraries as it would in the whole program. */
export class LibraryModules {
  private readonly reader: Compilation['scopeRegistry']['dependencyScopeReader'];
  private owners = new Map<string, Owner | undefined>();
  /** Each as Angular first met it. */
  private readonly met = new Map<ts.Node, Ref>();

  constructor(
    { moduleResolver }: NgCompiler,
    { scopeRegistry }: Compilation,
    private readonly source: LibrarySource,
  ) {
    this.reader = withMethods<LibraryModules['reader']>(
      scopeRegistry.dependencyScopeReader,
      'dependencyScopeReader',
      ['resolve'],
    );
    const read = this.reader.resolve.bind(this.reader);
    this.reader.resolve = (ref) => {
      if (!this.met.has(ref.node)) {
        const key = source.addressOf(ref.node).join();
        this.met.set(ref.node, this.owners.has(key) ? refTo(ref.node, this.owners.get(key)) : ref);
      }
      return read(this.met.get(ref.node)!);
    };
    const resolve = withMethods<typeof moduleResolver>(moduleResolver, 'moduleResolver', [
      'resolveModule',
    ]).resolveModule.bind(moduleResolver);
    moduleResolver.resolveModule = (specifier, from) =>
      from.startsWith(RESOLVED)
        ? (source.fileNamed(from.slice(1)) ?? null)
        : resolve(specifier, from);
  }

  /** Comes before a scope is first asked for. */
  follow(libraries: readonly LibraryModule[]): void {
    this.owners = new Map(libraries.map(({ at, owner }) => [at.join(), owner]));
  }

  read(links: readonly ClassLink[], hash: Hash): LibraryModule[] {
    const { source, reader } = this;
    for (const { to, owner } of links) {
      const node = source.declarationAt(to);
      if (node) reader.resolve(refTo(node, owner));
    }
    const ownerOf = ({ bestGuessOwningModule: module }: Ref): Owner | undefined => {
      const isResolved = module?.resolutionContext.startsWith(RESOLVED);
      return module
        ? isResolved
          ? [module.specifier, module.resolutionContext.slice(1)]
          : source.ownerOf(module)
        : undefined;
    };
    return [...this.met.values()].map((ref) => {
      const owners = reader.resolve(ref)?.exported.dependencies.map((it) => ownerOf(it.ref)) ?? [];
      const through = [...new Set(owners.flatMap((owner) => owner?.[1] ?? []))];
      return {
        at: source.addressOf(ref.node),
        owner: ownerOf(ref),
        exports: hash(JSON.stringify(owners)),
        through,
      };
    });
  }
}

const refTo = (node: ts.Node, owner: Owner | undefined): Ref => ({
  node: node as ts.NamedDeclaration,
  bestGuessOwningModule: owner
    ? { specifier: owner[0], resolutionContext: RESOLVED + owner[1] }
    : null,
});
