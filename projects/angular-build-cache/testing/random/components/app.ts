import { LIGHT } from '../../apps/light-typings';
import type { Links } from '../../disk/links';
import type { Sources } from '../../reference/clean-build';
import { directive, file } from '../../stories/sources';
import { type App, tsconfigOf } from '../app';
import type { Choices } from '../choices';
import { Imports, type Layout, layoutOf, type Part } from './layout';
import { unitSources } from './units';

/** Names that a user may choose, and that the compiler also gives to fields of its own. */
const FIELD_NAMES = [
  'file',
  'nodes',
  'resources',
  'template',
  'name',
  'type',
  'ref',
  'span',
  'kind',
  'value',
  'sourceSpan',
  'diagnostics',
  'parent',
];

/** Components, directives and NgModules that use each other in their templates and metadata. */
export function componentApp(choices: Choices): App {
  const layout = layoutOf(choices);
  const sources = Object.assign(
    { ...sharedSources(choices), ...ambientSources(choices), ...librarySources(choices) },
    { ...LIGHT.sources, 'barrel.ts': barrelOf(layout, choices) },
    ...layout.units.map((unit) => unitSources(unit, layout, choices)),
    ...layout.modules.map((module) => ({ [module.path]: ngModuleOf(module, layout, choices) })),
  );
  const links: Links = isKitLinked(choices) ? { 'node_modules/kit': 'libs/kit' } : {};
  return { sources, links, tsconfig: tsconfigOf(choices) };
}

const isKitLinked = (choices: Choices) => choices.setting('kit linked', [false, false, true]);

function barrelOf({ units, modules }: Layout, choices: Choices): string {
  const parts = [...modules, ...units].map(({ name, specifier }) =>
    choices.flag('barrel names')
      ? `export { ${name} } from './${specifier}';`
      : `export * from './${specifier}';`,
  );
  const shared = ['values', 'level', 'service', 'base', 'pipes'];
  const lines = [...shared.map((name) => `export * from './${name}';`), ...parts];
  return (choices.flag('barrel reversed') ? lines.reverse() : lines).join('\n');
}

function ngModuleOf(module: Part, { units, modules }: Layout, choices: Choices): string {
  const flag = (name: string) => choices.flag(`${module.id} ${name}`);
  const imports = new Imports(module, choices);
  const names = (parts: readonly Part[]) => parts.map((part) => imports.part(part));
  const declared = units.filter(({ owner }) => owner === module);
  const taken = [
    ...modules.slice(0, modules.indexOf(module)).filter(({ id }) => !flag(`drops ${id}`)),
    ...units.filter(({ id, owner }) => !owner && flag(`takes ${id}`)),
  ];
  const fixed = [
    imports.package(flag('takes Kit') ? 'Kit' : 'Tip', 'kit'),
    ...['First', 'Second'].map((name) => imports.own(name, 'pipes')),
  ];
  const exported = [...declared, ...taken].filter(({ id }) => !flag(`hides ${id}`));
  const metadata = [
    `declarations: [${flag('spreads') ? '...DECLARED' : names(declared)}]`,
    `imports: [${[...names(taken), ...fixed]}]`,
    `exports: [${names(exported)}]`,
    flag('provides') ? `providers: [${imports.own('Service', 'service')}]` : '',
  ];
  const list = flag('spreads') ? `const DECLARED = [${names(declared)}] as const;\n` : '';
  const body = `${list}@NgModule({ ${metadata.join(', ')} })\nexport class ${module.name} {}`;
  return file(body, ...imports.lines);
}

function sharedSources(choices: Choices): Sources {
  const selectors = [0, 1, 2, 3, 4].map(
    (index) => `'[${choices.pick('constant selectors', ['s', 'idle'])}${index}]'`,
  );
  const pipes = choices.flag('pipes trade') ? ['second', 'first'] : ['first', 'second'];
  const transform = `transform(value: ${choices.pick('pipe takes', ['unknown', 'number'])}) { return value; }`;
  const field = choices.setting('field name', FIELD_NAMES);
  const host = choices.often('host value', [`'a'`, `'b'`, 'String(Math.PI)', 'String(Math.E)']);
  return {
    'values.ts': `export function pad(): void {${choices.often('padding', ['', '\n', ' return; '])}}
export const EXPOSED = ['pin'${choices.often('exposed', ['', `, '${field}'`, `, '${field}: size'`])}];
export const ALIAS = '${choices.often('alias', ['size', field, 'width'])}';
export const SELECTORS = [${selectors}];
export function selectorOf(index: number) { return '[${choices.pick('function selectors', ['s', 'also'])}' + index + ']'; }
export const HOST = { ${choices.pick('host key', [field, 'title'])}: ${host} };
export const STYLES = ['p { left: ${choices.pick('left', [0, 1])}px }'];
export const HIGH = ${choices.pick('high', [1, 2])};
export type Size = ${choices.pick('size', ['string', 'string | number'])};
export interface Sample { id: number }
export function sample(): Sample { throw new Error('${choices.pick('message', ['a', 'b'])}'); }`,
    'level.ts': file(
      `export ${choices.pick('enum', ['const enum', 'enum'])} Level { High = ${choices.pick('level', ['1', '2', 'HIGH'])}, Top = HIGH + 5 }`,
      'HIGH from ./values',
    ),
    'service.ts': file(
      `@Injectable(${choices.pick('provided', ['', `{ providedIn: 'root' }`])}) export class Service {}`,
    ),
    'base.ts': file(`@Directive() export class Base {
  ${choices.pick('base input', ['', `@Input() label = '';`, `@Input('caption') label = '';`])}
}
@Directive({ selector: '[pinned]' }) export class Pinned {
  ${choices.pick('pinned input', [`@Input() pin = '';`, `@Input('pin') nail = '';`])}
  @Input() ${field} = '';
}`),
    'pipes.ts': file(`@Pipe({ name: '${pipes[0]}' }) export class First { ${transform} }
@Pipe({ name: '${pipes[1]}' }) export class Second { ${transform} }`),
    ...choices.pick<Sources>('bystander', [
      {},
      { 'bystander.ts': directive('Idle', `selector: 'p'`) },
    ]),
  };
}

function ambientSources(choices: Choices): Sources {
  const type = choices.pick('ambient type', ['string', 'number']);
  const extra = choices.pick('augmented type', ['string', 'boolean']);
  return {
    ...choices.pick<Sources>('ambient place', [
      { 'ambient.d.ts': `declare const BUILD: ${type};` },
      { 'global.ts': `declare global { const BUILD: ${type}; }\nexport {};` },
    ]),
    'augment.ts': `declare module './values' { interface Sample { extra: ${extra} } }\nexport {};`,
  };
}

function librarySources(choices: Choices): Sources {
  const selector = choices.pick('library selector', ['[tip]', '[hint]', 'p']);
  const alias = choices.pick('library input', ['level', 'height']);
  const exported = choices.pick('library exports', ['[typeof Tip]', 'never']);
  return {
    [`${isKitLinked(choices) ? 'libs' : 'node_modules'}/kit/index.d.ts`]: `import * as i0 from '@angular/core';
export declare class Tip {
  level: ${choices.pick('library type', ['string', 'unknown'])};
  static ɵdir: i0.ɵɵDirectiveDeclaration<Tip, "${selector}", never, { "level": { "alias": "${alias}"; "required": false } }, {}, never, never, true, never>;
}
export declare class Kit {
  static ɵmod: i0.ɵɵNgModuleDeclaration<Kit, never, [typeof Tip], ${exported}>;
}`,
  };
}
