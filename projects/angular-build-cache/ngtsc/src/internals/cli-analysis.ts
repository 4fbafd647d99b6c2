import { type Compilation, isComponent, recordsIn } from './angular-shapes';
import type { OnDemandAnalysis } from './on-demand-analysis';
import { withMethods } from './shape';

/** The Angular CLI analyses asynchronously, to bundle styles on the way. That shows in two places. */
export function analyseAsTheCliDoes(compilation: Compilation, analysis: OnDemandAnalysis): void {
  const { components } = analysis;
  withMethods<typeof components>(components, 'component handler', ['preanalyze', 'analyze']);

  // A first step reads the template. If that fails, the class does not count as a component at all.
  const analyse = components.analyze.bind(components);
  components.analyze = (node, decorator) => {
    const { fileName } = node.getSourceFile();
    const isSound = analysis.lent.has(fileName) && analysis.templateOf(node);
    // The rest of that step only fetches styles, and `analyze` meets its errors again.
    if (!isSound) components.preanalyze(node, decorator)?.catch(() => undefined);
    return analyse(node, decorator);
  };

  // Components wait for their styles, so no other class finds one while it is analysed.
  const { localReader } = compilation.scopeRegistry;
  const readDirective = localReader.getDirectiveMetadata.bind(localReader);
  localReader.getDirectiveMetadata = (ref) => {
    if (!analysis.isUnderway) return readDirective(ref);
    const file = ref.node.getSourceFile();
    if (!analysis.isWhole) analysis.analyse(file);
    const record = recordsIn(compilation, file).find(({ node }) => node === ref.node);
    return record?.traits.some(isComponent) ? null : readDirective(ref);
  };
}
