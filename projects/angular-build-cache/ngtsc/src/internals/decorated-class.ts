import type { Address, ClassLink, DecoratedClass, Owner } from 'angular-build-cache/internal';
import ts from 'typescript';
import { topLevelNameOf, walk } from '../syntax';
import {
  type ClassRecord,
  type Compilation,
  type ComponentHandler,
  isComponent,
  type Meta,
  type OwningModule,
  type Ref,
} from './angular-shapes';
import { type ApiContext, apiOf } from './class-api';

export interface ClassContext extends ApiContext {
  addressOf(node: ts.Node): Address;
  /** Those of the declarations that an identifier stands for. */
  addressesBehind(name: ts.Identifier): Address[];
  ownerOf(module: OwningModule): Owner;
}

/** What Angular has registered about a class, as plain data. */
export function describeClass(
  { node, traits }: ClassRecord,
  { scopeRegistry: { localReader } }: Compilation,
  components: ComponentHandler,
  context: ClassContext,
): DecoratedClass {
  const directive = localReader.getDirectiveMetadata({ node });
  const module = localReader.getNgModuleMetadata({ node });
  const usable = directive ?? localReader.getPipeMetadata({ node });
  const injected = components.injectableRegistry.getInjectableMeta(node)?.ctorDeps;
  const analysis = traits.find(isComponent)?.analysis;
  const identity = [
    traits.map((trait) => [trait.handler.name, !!trait.analysis]),
    [usable?.name, usable?.selector, usable?.isStandalone, usable?.isPoisoned],
    module && [module.mayDeclareProviders, module.schemas, filesOnTheWay(module, node, context)],
    Array.isArray(injected) || injected,
  ];
  return {
    name: topLevelNameOf(node),
    kind: module
      ? 'module'
      : traits.some(isComponent)
        ? 'component'
        : directive
          ? 'directive'
          : 'other',
    identity: context.hash(JSON.stringify(identity)),
    api: apiOf(usable ?? {}, context),
    listens: traits.some(
      (trait) => Object.keys(trait.analysis?.meta?.host?.listeners ?? {}).length > 0,
    ),
    ...(directive?.isComponent && !directive.isStandalone && { needsModule: true }),
    links: module
      ? linksOfModule(module, context)
      : directive
        ? linksOfDirective(directive, context)
        : [],
    ...(analysis?.template &&
      !analysis.isPoisoned && {
        template: {
          slots: analysis.template.ngContentSelectors,
          preserveWhitespaces: !!analysis.template.preserveWhitespaces,
        },
      }),
  };
}

function linksOfModule(
  { declarations, imports, exports }: Meta,
  context: ClassContext,
): ClassLink[] {
  return [
    ...linksTo('declares', declarations, context),
    ...linksTo('imports', imports, context),
    ...linksTo('exports', exports, context),
  ];
}

function linksOfDirective(meta: Meta, context: ClassContext): ClassLink[] {
  const base = meta.baseClass && meta.baseClass !== 'dynamic' ? [meta.baseClass] : [];
  const hosted = (meta.hostDirectives ?? []).map(({ directive }) => directive);
  // A binding is checked against the parameter of a transform, which is no part of the class's type.
  const accepted: ClassLink[] = [];
  for (const { transform } of meta.inputs ?? []) {
    if (!transform || transform.type.node.pos < 0) continue;
    walk(transform.type.node, (it) => {
      if (ts.isIdentifier(it))
        accepted.push(
          ...context.addressesBehind(it).map((to): ClassLink => ({ role: 'restsOn', to })),
        );
    });
  }
  return [
    ...linksTo('takes', [...(meta.imports ?? []), ...(meta.deferredImports ?? [])], context),
    ...linksTo('extends', base, context),
    ...linksTo('restsOn', hosted, context),
    ...accepted,
  ];
}

function linksTo(
  role: ClassLink['role'],
  refs: readonly Ref[] | null | undefined,
  context: ClassContext,
): ClassLink[] {
  return (refs ?? []).map(({ node, bestGuessOwningModule: owner }) => ({
    role,
    to: context.addressOf(node),
    ...(isLibraryModule(node) && { isLibraryModule: true }),
    ...(owner && { owner: context.ownerOf(owner) }),
  }));
}

const isLibraryModule = (node: ts.Node): boolean =>
  node.getSourceFile().isDeclarationFile &&
  ts.isClassDeclaration(node) &&
  node.members.some(({ name }) => !!name && 'text' in name && name.text === 'ɵmod');

/** A component in a file that lists a class for the NgModule uses that name, in place of an import. */
function filesOnTheWay(
  { declarations = [], imports }: Meta,
  module: ts.Node,
  context: ClassContext,
): string[] {
  const names = [...declarations, ...(imports ?? [])].flatMap(({ identifiers = [], node }) =>
    identifiers.filter(
      (it) => ![module, node].some((end) => end.getSourceFile() === it.getSourceFile()),
    ),
  );
  return [...new Set(names.map((it) => context.addressOf(it).join()))];
}
