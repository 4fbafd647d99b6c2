import { isDeclarationFile } from '../files/paths';
import type { Program } from '../program/program-reader';
import type { ScannedFile } from '../program/scanner';
import { memberAddress, splitMemberName } from '../backend/members';
import type { Address, Declaration, Member, Mentions, Names, Source } from '../backend/results';

/** Something that a module can depend on. */
export interface Entity {
  /** The same in every checkout. */
  readonly id: string;
  /**
   * Besides a `declaration`, a `member` of one and the `namespace` of a module's exports, it is a `file` that is taken
   * as a whole, the `globals` of a file or of the program, or one of a module's lists of mentions.
   */
  readonly kind:
    'declaration' | 'member' | 'namespace' | 'file' | 'globals' | 'all globals' | ListName;
  readonly node: number;
  readonly name: string;
}
export type ListName = 'uses' | 'infersFrom' | 'evaluates';

/** Where names lead, and what was notable on the way there, such as `export type`. */
export type Binding = readonly [route: string, entities: readonly Entity[]];

/** One of the exports that a name of a module may stand for. */
interface Candidate {
  readonly node: number;
  readonly mention: Mentions;
  readonly typeOnly: boolean;
}

interface StarExports {
  readonly named: ReadonlyMap<string, readonly Candidate[]>;
  /** Files that are taken as a whole, and so may export any name. */
  readonly unknown: Binding;
  /** Those of the files, its own too, to which an augmentation may add any name. */
  readonly augmented: string;
}

/** As TypeScript numbers that module format. */
const COMMON_JS = '1';

export const ALL_GLOBALS: Entity = { id: '', kind: 'all globals', node: -1, name: '' };

/** It runs for each name in each signature, where `flatMap` takes three times as long as a loop. */
export function joinBindings(bindings: readonly Binding[]): Binding {
  const entities: Entity[] = [];
  for (const binding of bindings) for (const entity of binding[1]) entities.push(entity);
  return [bindings.map((it) => it[0] + it[1].length).join(), entities];
}

/** With only whether there is code that types are inferred from. An edit to that moves no name. */
const withoutCode = ({ declarations, ...rest }: Names): unknown => [
  rest,
  declarations.map(({ source, members, ...it }) => [
    it,
    !!source,
    members.map(([key, type, code]) => [key, type, !!code]),
  ]),
];

/** Follows imports by name, through barrels. It is valid while no file's names or links change. */
export class NameTable {
  private readonly entities: Map<string, Entity>[] = [];
  private readonly declarations = new Map<number, Map<string, Declaration>>();
  private readonly ownExports: Map<string, Candidate>[] = [];
  private readonly starExports: StarExports[] = [];
  private readonly exported: Map<string, Binding>[] = [];
  private readonly exportNames: Map<Entity, string>[] = [];

  private augmented: ReadonlySet<string> | undefined;

  constructor(public program: Program) {}

  /** Moves on to the program of a later build, if every name in it leads where it did. */
  carriesOverTo(next: Program): boolean {
    const { graph, files } = this.program;
    const seen = ({ outline, hash, format, resolved }: ScannedFile): string =>
      JSON.stringify([
        outline.names ? withoutCode(outline.names) : hash,
        outline.references,
        outline.global,
        format,
        resolved,
      ]);
    const isSame =
      next.graph === graph &&
      next.files.every((file, node) => file === files[node] || seen(file) === seen(files[node]));
    if (!isSame) return false;
    next.files.forEach((file, node) => file === files[node] || this.declarations.delete(node));
    this.program = next;
    return true;
  }

  /** Of a file that is taken as a whole, every declaration and the namespace are the file itself. */
  entity(node: number, kind: Entity['kind'], name = ''): Entity {
    const isPart = kind === 'declaration' || kind === 'member' || kind === 'namespace';
    if (isPart && !this.program.files[node].outline.names) return this.entity(node, 'file');
    const entities = (this.entities[node] ??= new Map());
    const key = kind === 'declaration' || kind === 'member' ? name : `(${kind})`;
    let entity = entities.get(key);
    if (!entity) {
      entity = { id: `${key} ${this.program.graph.names[node]}`, kind, node, name };
      entities.set(key, entity);
    }
    return entity;
  }

  /** Empty for a file that has left the program. */
  at([file, name]: Address): Entity[] {
    const node = this.program.graph.indexOfName.get(file);
    if (node === undefined) return [];
    if (name === '*') return [this.entity(node, 'namespace')];
    return [this.entity(node, name.includes('.') ? 'member' : 'declaration', name)];
  }

  member({ node, name }: Entity, key: string): Entity {
    return this.entity(node, 'member', memberAddress(['', name], key)[1]);
  }

  memberOf({ node, name }: Entity): Member | undefined {
    const [owner, key] = splitMemberName(name);
    return this.declarationOf({ node, name: owner })?.members.find(([it]) => it === key);
  }

  /** Present if a type in the entity is inferred. */
  sourceOf(entity: Entity): Source | undefined {
    if (entity.kind === 'member') return this.memberOf(entity)?.[2];
    return entity.kind === 'declaration' ? this.declarationOf(entity)?.source : undefined;
  }

  /** Whether Angular reads its metadata from its type. */
  isTypings(entity: Entity): boolean {
    return (
      isDeclarationFile(this.program.graph.paths[entity.node]) ||
      !!this.declarationOf(entity)?.isCompiled
    );
  }

  /** The names of the files that a file's augmentations add to. */
  private augmentedBy(node: number): string[] {
    const { files, graph } = this.program;
    const { links, outline } = files[node];
    const added = links.filter(
      ({ reference }) => outline.references[reference].role === 'augments',
    );
    return graph.nodesOf(added).map((it) => graph.names[it]);
  }

  declarationOf({ node, name }: Pick<Entity, 'node' | 'name'>): Declaration | undefined {
    const all = this.program.files[node].outline.names?.declarations;
    if (!this.declarations.has(node))
      this.declarations.set(node, new Map(all?.map((it) => [it.name, it])));
    return this.declarations.get(node)!.get(name);
  }

  resolve(node: number, mentions: Mentions): Binding {
    return joinBindings(mentions ? mentions.split(' ').map((it) => this.resolveOne(node, it)) : []);
  }

  /** All that a file which is taken as a whole may use. */
  importsOf(node: number): Binding {
    const { files, graph } = this.program;
    return ['', graph.nodesOf(files[node].links).map((other) => this.entity(other, 'namespace'))];
  }

  /** Every export, each with its name. */
  namespaceOf(node: number): Binding {
    const names = this.namesOf(node);
    const [route, entities] = joinBindings([
      ...names.map((name) => this.exportOf(node, name)),
      this.starsOf(node).unknown,
    ]);
    return [`${names.join()} ${route}${this.starsOf(node).augmented}`, entities];
  }

  /** The names that come in through more than one `export *`, or may. TypeScript objects to those. */
  clashesOf(node: number): Binding {
    const { named, unknown } = this.starsOf(node);
    const doubtful = [...named].filter(([, { length }]) => length > 1 || unknown[1].length > 0);
    const identities = doubtful.map(([name, candidates]) => {
      const [route, entities] = this.follow(candidates);
      return [name, route, ...entities.map(({ id }) => id)].join();
    });
    return [identities.join(' ') + unknown[0], unknown[1]];
  }

  /** The names under which a module exports an entity. */
  namesFor(entity: Entity, node: number): string {
    if (!this.exportNames[node]) {
      const all = (this.exportNames[node] = new Map<Entity, string>());
      for (const name of this.namesOf(node)) {
        for (const it of this.exportOf(node, name)[1]) all.set(it, `${all.get(it) ?? ''} ${name}`);
      }
    }
    return this.exportNames[node].get(entity) ?? '';
  }

  private resolveOne(node: number, mention: string): Binding {
    const colon = mention.indexOf(':');
    if (colon < 0) return ['', [this.entity(node, 'declaration', mention)]];
    const [reference, name] = [Number(mention.slice(0, colon)), mention.slice(colon + 1)];
    const target = this.targetOf(node, reference);
    const [route, entities] =
      target === undefined ? ['unresolved', []] : this.exportOf(target, name);
    // An ambient module goes by its specifier, and Angular imports from a package by the same one.
    const specifier = this.program.files[node].outline.references[reference]?.name ?? '';
    const matters = target === undefined || !specifier.startsWith('.');
    return [`${matters ? specifier : ''} ${name} ${route}`, entities];
  }

  private targetOf(node: number, reference: number): number | undefined {
    const link = this.program.files[node].links.find((it) => it.reference === reference);
    return link && this.program.graph.indexOf.get(link.path);
  }

  private exportOf(node: number, name: string): Binding {
    const exported = (this.exported[node] ??= new Map());
    if (!exported.has(name)) {
      exported.set(name, ['circular', []]);
      exported.set(name, this.findExport(node, name));
    }
    return exported.get(name)!;
  }

  private findExport(node: number, name: string): Binding {
    const { outline, format, path } = this.program.files[node];
    const namespace: Binding = [format, [this.entity(node, 'namespace')]];
    if (name === '*' || !outline.names) return namespace;
    const own = this.ownExportsOf(node).get(name);
    // For an ES module, the default of a CommonJS one is all of it.
    if (own && name === 'default' && (format === COMMON_JS || path.endsWith('.cts')))
      return joinBindings([namespace, this.follow([own])]);
    if (own) return joinBindings([[format, []], this.follow([own])]);
    // Without a default export, the module itself may serve as one.
    if (name === 'default') return namespace;
    const { named, unknown, augmented } = this.starsOf(node);
    return joinBindings([
      [format + (name && augmented), []],
      this.follow(named.get(name) ?? []),
      unknown,
    ]);
  }

  private follow(candidates: readonly Candidate[]): Binding {
    return joinBindings(
      candidates.map(({ node, mention, typeOnly }) => {
        const [route, entities] = this.resolve(node, mention);
        return [typeOnly ? `type ${route}` : route, entities];
      }),
    );
  }

  private namesOf(node: number): string[] {
    return [...new Set([...this.ownExportsOf(node).keys(), ...this.starsOf(node).named.keys()])];
  }

  private ownExportsOf(node: number): ReadonlyMap<string, Candidate> {
    const exports = this.program.files[node].outline.names?.exports;
    return (this.ownExports[node] ??= new Map(
      exports?.map(([name, mention, typeOnly]) => [name, { node, mention, typeOnly }]),
    ));
  }

  private starsOf(start: number): StarExports {
    if (this.starExports[start]) return this.starExports[start];
    const named = new Map<string, Candidate[]>();
    const unknown: Binding[] = [];
    const seen = new Set<string>();
    const { files, graph } = this.program;
    const all = (this.augmented ??= new Set(
      files.flatMap((it, node) => (it.outline.global ? this.augmentedBy(node) : [])),
    ));
    let augmented = '';
    const visit = (node: number, onlyTypes: boolean): void => {
      if (all.has(graph.names[node])) augmented += ` ${graph.names[node]} ${onlyTypes}`;
      for (const [reference, isTypeStar] of this.program.files[node].outline.names?.stars ?? []) {
        const target = this.targetOf(node, reference);
        const typeOnly = onlyTypes || isTypeStar;
        if (target === undefined) {
          // It may be an ambient module, which the globals cover.
          unknown.push([
            `${typeOnly} ${this.program.files[node].outline.references[reference]?.name}`,
            [],
          ]);
        } else if (!this.program.files[target].outline.names) {
          unknown.push([`${typeOnly}`, [this.entity(target, 'file')]]);
        } else if (seen.size < seen.add(`${target} ${typeOnly}`).size) {
          for (const [name, own] of this.ownExportsOf(target)) {
            if (name === 'default') continue;
            const candidate = { ...own, typeOnly: typeOnly || own.typeOnly };
            named.set(name, [...(named.get(name) ?? []), candidate]);
          }
          visit(target, typeOnly);
        }
      }
    };
    visit(start, false);
    return (this.starExports[start] = { named, unknown: joinBindings(unknown), augmented });
  }
}
