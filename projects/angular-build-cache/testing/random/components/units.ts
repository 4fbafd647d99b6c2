import { posix } from 'node:path';
import type { Sources } from '../../reference/clean-build';
import { file } from '../../stories/sources';
import type { Choices } from '../choices';
import { Imports, type Layout, type Unit } from './layout';

const INPUTS = [
  '',
  `@Input() size = '';`,
  `@Input('width') size = '';`,
  `readonly size = input('');`,
  `readonly size = model('');`,
  `@Input(ALIAS) size = '';`,
  `readonly size = input('', { alias: 'width' });`,
  `@Input() protected size = '';`,
  `@Input() size?: Size;`,
  `@Input({ transform: (value: Size) => String(value) }) size = '';`,
];

/** Writes a component or directive, with its template and styles. */
export function unitSources(unit: Unit, layout: Layout, choices: Choices): Sources {
  const { id, index } = unit;
  const pick = <const T>(name: string, options: readonly T[]) =>
    choices.pick(`${id} ${name}`, options);
  const imports = new Imports(unit, choices);
  const maybe = (name: string, ...writers: (() => string)[]) =>
    pick(name, [() => '', ...writers])();
  const others = layout.units.filter((other) => other !== unit);
  const earlier = others.filter((other) => other.index < index && !other.isComponent);

  const metadata = [
    `selector: ${pick('selector', [
      () => `'[s${index}]'`,
      () => `'[idle${index}]'`,
      () => `'[s${index}], [also${index}]'`,
      () => `${imports.own('SELECTORS', 'values')}[${index}]`,
      () => `${imports.own('selectorOf', 'values')}(${index})`,
    ])()}`,
    unit.owner ? 'standalone: false' : '',
    maybe('exportAs', () => `exportAs: 'ref${index}'`),
    maybe('providers', () => `providers: [${imports.own('Service', 'service')}]`),
    choices.any(`${id} host`, [
      () => '',
      () => `host: ${imports.own('HOST', 'values')}`,
      () => `host: { ...${imports.own('HOST', 'values')} }`,
    ])(),
    maybe(
      'host directive',
      () => `hostDirectives: [${imports.package('Tip', 'kit')}]`,
      ...earlier
        .filter(({ owner }) => !owner)
        .map((other) => () => `hostDirectives: [${imports.part(other)}]`),
      () =>
        `hostDirectives: [{ directive: ${imports.own('Pinned', 'base')}, inputs: ['pin: label'] }]`,
      () =>
        `hostDirectives: [{ directive: ${imports.own('Pinned', 'base')}, inputs: ${imports.own('EXPOSED', 'values')} }]`,
    ),
  ];
  const base = maybe(
    'base',
    () => ` extends ${imports.own('Base', 'base')}`,
    () => ` extends ${imports.package('Tip', 'kit')}`,
  );
  const input = pick('input', INPUTS);
  if (input.includes('Size')) imports.own('type Size', 'values');
  if (input.includes('ALIAS')) imports.own('ALIAS', 'values');
  const members = [
    input,
    pick('output', ['', `readonly done = output();`, `@Output() ended = new EventEmitter();`]),
    `run(): number { return ${pick('body', ['0', '1', '\n\n2'])}; }`,
    maybe(
      'inferred',
      () => `guess() { return ${pick('guess', ['1', `'one'`])}; }`,
      () => `guess() { return ${imports.own('Level', 'level')}.High; }`,
      () => `guess() { return BUILD; }`,
      () => `guess() { return ${imports.own('sample', 'values')}().extra; }`,
    ),
    base
      ? ''
      : maybe('injects', () => `constructor(readonly it: ${imports.own('Service', 'service')}) {}`),
    // An import that only a method needs is enough to close a cycle.
    maybe(
      'mentions',
      ...[...others, ...layout.modules].map(
        (other) => () => `other(): unknown { return ${imports.part(other)}; }`,
      ),
    ),
  ];

  const resources: Record<string, string> = {};
  const beside = (name: string, text: string) => {
    resources[posix.join(posix.dirname(unit.path), name)] = text;
    return `'./${name}'`;
  };
  if (unit.isComponent) {
    const template = templateOf(unit, choices);
    metadata.push(
      choices.flag(`${id} external`)
        ? `templateUrl: ${beside(`${id}.html`, template)}`
        : `template: \`${template}\``,
      maybe(
        'styles',
        () => `styleUrl: ${beside(`${id}.css`, `p { top: ${pick('top', [0, 1])}px }`)}`,
        () => `styles: ${imports.own('STYLES', 'values')}`,
      ),
      unit.owner ? '' : `imports: [${scopeOf(unit, layout, choices, imports)}]`,
    );
  }
  const body = [
    `@${unit.isComponent ? 'Component' : 'Directive'}({ ${metadata.filter(Boolean).join(', ')} })`,
    `export class ${unit.name}${base} {`,
    ...members.filter(Boolean),
    '}',
  ];
  return { [unit.path]: file(body.join('\n'), ...imports.lines), ...resources };
}

/** Attributes, not elements, so that a selector which stops matching is no error. */
function templateOf({ id, index }: Unit, choices: Choices): string {
  const tags = [0, 1, 2, 3, 4].map((other) => {
    const tag = `<p s${other} size="a" width="b" label="c" (done)="run()">text</p>`;
    const uses = other === index - 1 || other < 2 ? [tag, ''] : ['', tag];
    return choices.pick(`${id} tag ${other}`, [...uses, `@defer { ${tag} }`]);
  });
  const rest = choices.pick(`${id} rest`, [
    '',
    '<i tip level="1"></i>',
    '{{ run() | first }}',
    '@defer { {{ run() | second }} }',
    '<ng-content select="p" />',
    '<p s2 s3 s4>@if (run()) { <p></p><i></i> }</p>',
  ]);
  return [...tags, rest].filter(Boolean).join('\n');
}

/** The `imports` of a standalone component. */
function scopeOf(unit: Unit, { units }: Layout, choices: Choices, imports: Imports): string {
  const taken = units
    .filter((other) => other !== unit)
    .filter(({ id, index }) => index < unit.index !== choices.flag(`${unit.id} takes ${id}`))
    .map((other) => {
      const name = imports.part(other.owner ?? other);
      return other.index > unit.index ? `forwardRef(() => ${name})` : name;
    });
  const library = choices.pick(`${unit.id} library`, ['Tip', 'Kit']);
  const pipes = ['First', 'Second'].map((name) => imports.own(name, 'pipes'));
  return [...new Set(taken), imports.package(library, 'kit'), ...pipes].join(', ');
}
