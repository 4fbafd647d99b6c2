import type ts from 'typescript';
import type { ComponentHandler } from './angular-shapes';

type Resolve = (...given: unknown[]) => {
  allDependencies?: { ref: { node: ts.Node } }[];
  wholeTemplateUsed?: Set<ts.Node>;
};

/**
 * Gives, for a resolved component, the classes that its template really matches; `undefined` if this
 * Angular does not tell. They are in the order of the scope, which decides what `#a="b"` means. For hot replacement, its own result has every class in the scope.
 */
export function watchMatches(
  components: ComponentHandler,
): (component: ts.Node) => ts.Node[] | undefined {
  const handler = components as ComponentHandler & {
    resolveComponentDependencies?: Resolve;
    enableHmr?: boolean;
  };
  const resolve = handler.resolveComponentDependencies;
  if (typeof resolve !== 'function') return () => undefined;
  const results = new Map<unknown, () => ts.Node[] | undefined>();
  handler.resolveComponentDependencies = (...given) => {
    const result = resolve.apply(handler, given);
    const cold = Object.create(handler, { enableHmr: { value: false } }) as typeof handler;
    // The list among the arguments takes diagnostics.
    const again = (): ReturnType<Resolve> =>
      resolve.apply(
        cold,
        given.map((it) => (Array.isArray(it) ? [] : it)),
      );
    const used = !handler.enableHmr && usedIn(result);
    results.set(given[0], () => used || usedIn(again()));
    return result;
  };
  return (component) => results.get(component)?.();
}

const usedIn = ({
  allDependencies,
  wholeTemplateUsed,
}: ReturnType<Resolve>): ts.Node[] | undefined =>
  wholeTemplateUsed &&
  allDependencies?.map(({ ref }) => ref.node).filter((it) => wholeTemplateUsed.has(it));
