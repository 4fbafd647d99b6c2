import { ChangeDetectionStrategy, Component, computed, inject, linkedSignal } from '@angular/core';
import { BuildPicker } from '../build/build-picker';
import { BuildSession } from '../build/build-session';
import { importsIn } from '../workspace/file-references';
import { layOut, NODE } from './graph-layout';
import { ModuleReasons } from './module-reasons';
import { mostTelling, reportOn } from './module-reports';

@Component({
  selector: 'pg-module-graph',
  imports: [BuildPicker, ModuleReasons],
  templateUrl: './module-graph.html',
  styleUrl: './module-graph.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ModuleGraph {
  private readonly session = inject(BuildSession);

  protected readonly size = NODE;
  /** Each new build takes the place of one that was picked. */
  protected readonly build = linkedSignal(() => this.session.latest());
  protected readonly isEarlier = computed(
    () => this.build() !== this.session.latest() || !!this.session.failure(),
  );

  protected readonly graph = computed(() => {
    const build = this.build();
    if (!build) return undefined;
    const graph = layOut(importsIn(build.files));
    const nodes = graph.nodes.map((node) => ({ ...node, ...reportOn(node.path, build) }));
    return { ...graph, nodes };
  });

  protected readonly chosen = linkedSignal(() => mostTelling(this.graph()?.nodes ?? []));
}
