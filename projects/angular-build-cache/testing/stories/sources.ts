const CORE_NAMES =
  /\b(Component|Directive|Pipe|NgModule|Injectable|Inject|Input|Output|EventEmitter|ViewEncapsulation|ModuleWithProviders|NO_ERRORS_SCHEMA|forwardRef|input|output|model|inject|signal|computed)(?=[(<.\]])/g;

/** A source file. `imports` reads like `'Tag, Tip from ./tag'`; what it needs of Angular is added. */
export function file(body: string, ...imports: string[]): string {
  const core = [...new Set(body.match(CORE_NAMES))].join(', ');
  const lines = [...(core ? [`${core} from @angular/core`] : []), ...imports].map((line) =>
    line.replace(/^(.*) from (.*)$/, "import { $1 } from '$2';\n"),
  );
  return `${lines.join('')}${body}\n`;
}

const decorated =
  (decorator: string) =>
  (name: string, metadata: string, members = '', ...imports: string[]) =>
    file(`@${decorator}({ ${metadata} })\nexport class ${name} {\n  ${members}\n}`, ...imports);

export const component = decorated('Component');
export const directive = decorated('Directive');

export const pipe = (name: string, metadata: string) =>
  decorated('Pipe')(name, metadata, 'transform(value: unknown): string { return `${value}`; }');

export const ngModule = (name: string, metadata: string, ...imports: string[]) =>
  decorated('NgModule')(name, metadata, '', ...imports);

/** A standalone `View` that takes in all that it imports. */
export function view(template: string, ...imports: string[]): string {
  const names = imports.map((line) => line.split(' from ')[0]).join(', ');
  const metadata = `selector: 'app-view', imports: [${names}], template: \`${template}\``;
  return component('View', metadata, '', ...imports);
}

/** A component for an NgModule to declare; `Home` has the selector `app-home`. */
export const declared = (name: string, template: string, members = '', ...imports: string[]) =>
  component(
    name,
    `selector: 'app-${name.toLowerCase()}', standalone: false, template: \`${template}\``,
    members,
    ...imports,
  );

export const NOT_ISOLATED = { isolatedModules: false };

export const DECLARATIONS = { declaration: true };

/** The `package.json` of a package. */
export const manifest = (name: string, more: object = {}) =>
  JSON.stringify({ name, version: '1.0.0', ...more });
