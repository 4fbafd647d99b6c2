import type { Reason } from '../api';
import { relativePath } from '../files/paths';
import type { Closures } from '../signatures/closures';
import type { Entity } from '../signatures/name-table';
import { needsOf } from '../store/history';
import { parseCheckBasis } from '../store/record-schema';
import type { Check, CheckBasis } from '../store/records';
import type { AnalysedProgram } from './analyser';
import type { BuildContext } from './build-context';
import { dependenciesOf } from './dependencies';
import { changedKeys, editAmong, quote, short, textsIn, withoutPast } from './reasons';

const SCOPE = '(scope)';

/** A dependency of a module, and the fingerprints that it is judged by. */
interface Seen {
  readonly entity: Entity;
  readonly closures: Closures<Entity>;
}

/** Says why modules are checked. It reads their last records, and so must come before the new ones. */
export class CheckExplainer {
  private readonly past = new Map<
    number,
    (Check & { parsed: CheckBasis | undefined }) | undefined
  >();
  private readonly edited = new Map<Entity, boolean>();

  constructor(
    private readonly context: BuildContext,
    private readonly program: AnalysedProgram,
    private readonly optionsChanged: boolean,
  ) {}

  basisOf(node: number): CheckBasis {
    const { project, hash } = this.context;
    const { files, analyses, surroundings } = this.program;
    const { path, directory, text, outline } = files[node];
    const declared = (outline.names?.declarations ?? []).map(({ name }) =>
      surroundings.names.entity(node, 'declaration', name),
    );
    return {
      inputs: [
        [relativePath(project.root, path), short(text)],
        ...textsIn(analyses.get(node)?.probes ?? [], directory, project.root),
      ],
      declares: declared.map((entity) => [entity.name, this.signatureOf(entity)]),
      sees: [
        ...[...this.seenBy(node)].map(([key, { entity, closures }]): [string, string] => [
          key,
          short(closures.of(entity)),
        ]),
        [SCOPE, short(hash(dependenciesOf(surroundings, node).scope))],
      ],
    };
  }

  explain(node: number, now: CheckBasis): Reason {
    const last = this.lastCheckOf(node);
    if (!last?.parsed) return withoutPast(this.optionsChanged);
    const edit = editAmong(last.parsed.inputs, now.inputs);
    if (edit) return edit;

    const [key] = changedKeys(last.parsed.sees, now.sees);
    const seen = this.seenBy(node).get(key);
    if (!seen)
      return {
        kind: 'dependency',
        message: key === SCOPE ? 'what can match in its scope changed' : tieOf(last),
      };
    const cause = this.causeBehind(seen) ?? seen.entity;
    const through =
      cause === seen.entity ? '' : `, which it sees through ${this.nameOf(seen.entity)}`;
    return {
      kind: 'dependency',
      file: this.program.files[cause.node]?.subject,
      message: `${this.nameOf(cause)} changed${through}`,
    };
  }

  /** By a short key, as the basis of every module holds them all. */
  private seenBy(node: number): Map<string, Seen> {
    const { surroundings, files } = this.program;
    const { types, classes } = surroundings;
    const on = dependenciesOf(surroundings, node);
    const lists: [string, Closures<Entity>, readonly Entity[]][] = [
      ['t', types, types.partOf(on.uses)[1]],
      ['a', on.apis, on.classes],
      [
        'v',
        classes.values,
        files[node].outline.decorated ? classes.values.partOf(on.evaluates)[1] : [],
      ],
    ];
    return new Map(
      lists.flatMap(([facet, closures, entities]) =>
        entities
          .filter((entity) => entity.node !== node || facet === 'v')
          .map((entity): [string, Seen] => [
            `${facet} ${entity.name || entity.id}`,
            { entity, closures },
          ]),
      ),
    );
  }

  /** The nearest declaration whose own signature changed. */
  private causeBehind({ entity, closures }: Seen): Entity | undefined {
    const met = new Set([entity]);
    for (const other of met) {
      if (this.wasEdited(other)) return other;
      for (const next of closures.partOf(other)[1]) met.add(next);
    }
    return undefined;
  }

  private wasEdited(entity: Entity): boolean {
    if (entity.kind !== 'declaration') return false;
    if (!this.edited.has(entity)) {
      const before = this.lastCheckOf(entity.node)?.parsed?.declares.find(
        ([name]) => name === entity.name,
      );
      this.edited.set(entity, before !== undefined && before[1] !== this.signatureOf(entity));
    }
    return this.edited.get(entity)!;
  }

  private signatureOf(entity: Entity): string {
    const { types, classes } = this.program.surroundings;
    return short(this.context.hash(types.partOf(entity)[0] + classes.values.partOf(entity)[0]));
  }

  private nameOf({ kind, node, name }: Entity): string {
    if (kind === 'all globals') return 'the global declarations';
    const file = quote(this.program.files[node].subject);
    return kind === 'declaration'
      ? `${quote(name)} in ${file}`
      : kind === 'namespace'
        ? `the exports of ${file}`
        : file;
  }

  /** The last one with the module's present text, if there is one: that text is then no cause. */
  private lastCheckOf(node: number): (Check & { parsed: CheckBasis | undefined }) | undefined {
    if (!this.past.has(node)) {
      const history = this.context.book.historyOf(this.program.files[node].subject);
      const ownInputs = needsOf(this.program.inputsOf(node), '');
      const last =
        history.find('check', ({ needs }) => needs.startsWith(ownInputs)) ??
        history.find('check', () => true);
      this.past.set(node, last && { ...last.answer, parsed: parseCheckBasis(last.answer.basis) });
    }
    return this.past.get(node);
  }
}

/** Where nothing that a module names has changed. */
function tieOf({ ties: [tie], probes }: Check): string {
  switch (tie?.[0]) {
    case 'program':
      return 'it had errors, which any edit may change';
    case 'exports':
      return 'its declaration file names a type of another module, and what modules export changed';
    case 'module':
      return `${quote(tie[1])} changed, where TypeScript reported an error that it reports only once`;
    default:
      return `${probes.length > 0 ? 'a file that it quotes, or ' : ''}where its imports lead changed`;
  }
}
