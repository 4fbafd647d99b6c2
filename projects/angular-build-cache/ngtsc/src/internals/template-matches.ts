import type ts from 'typescript';
import type { ComponentHandler } from './angular-shapes';

type Resolve = (...given: unknown[]) => { wholeTemplateUsed?: Set<ts.Node> };

/**
 * Gives, for a resolved component, the classes that its template really matches; `undefined` if this
 * Angular does not tell. For hot replacement, its own result has every class in the scope.
 */
export function watchMatches(components: ComponentHandler): (component: ts.Node) => ts.Node[] | undefined {
  const handler = components as ComponentHandler & { resolveComponentDependencies?: Resolve; enableHmr?: boolean };
  const resolve = handler.resolveComponentDependencies;
  if (typeof resolve !== 'function') return () => undefined;
  const results = new Map<unknown, () => ReturnType<Resolve>>();
  handler.resolveComponentDependencies = (...given) => {
    const result = resolve.apply(handler, given);
    const cold = Object.create(handler, { enableHmr: { value: false } }) as typeof handler;
    // The list among the arguments takes diagnostics.
    const again = (): ReturnType<Resolve> => resolve.apply(cold, given.map((it) => (Array.isArray(it) ? [] : it)));
    const { wholeTemplateUsed } = result;
    results.set(given[0], handler.enableHmr ? again : () => ({ wholeTemplateUsed }));
    return result;
  };
  return (component) => {
    const used = results.get(component)?.().wholeTemplateUsed;
    return used && [...used];
  };
}
