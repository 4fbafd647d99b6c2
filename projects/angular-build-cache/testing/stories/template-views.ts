import { declared, directive, file, ngModule } from './sources';
import type { Step, Story } from './story';

const store = (type: string) => ({
  'store.ts': file(`@Injectable() export class Store { count!: ${type}; }`),
});

/** `Store.count` turns from a number into a string, under a `Child` that a template uses. */
const underChild = (name: string, child: string, template: string, outcome: Step): Story => ({
  name,
  steps: [
    {
      write: {
        ...store('number'),
        'child.ts': file(
          `@Component({ selector: 'app-child', standalone: false, template: '' })\nexport class ${child}`,
          'Store from ./store',
        ),
        'view.ts': declared('View', template),
        'app.ts': ngModule(
          'App',
          'declarations: [View, Child]',
          'View from ./view',
          'Child from ./child',
        ),
      },
    },
    { write: store('string'), ...outcome },
  ],
});
const UNSEEN = { checks: ['store.ts'] };
const SEEN = { checks: ['store.ts', 'view.ts'] };
const COUNT = 'count.toFixed()';

const first = (members: string) => ({
  'first.ts': directive('First', `selector: '[first]', standalone: false`, members),
});
const listener = (body: string) => ({
  'second.ts': directive(
    'Second',
    `selector: '[second]', standalone: false, host: { '(moved)': 'take($event)' }`,
    `take(event: Event): void { ${body} }`,
  ),
});

/** What a template or a host listener can see of the classes that it is checked against. */
export const templateViews: Story[] = [
  underChild(
    'a service changes that a child injects privately, which its parent is not checked for',
    'Child { private store = inject(Store); }',
    '<app-child [title]="1" />',
    UNSEEN,
  ),
  underChild(
    'a service changes that only the constructor of a child takes',
    'Child { constructor(protected store: Store) {} }',
    '<app-child />',
    UNSEEN,
  ),
  underChild(
    'a template reads the private service of a child by its key',
    'Child { private store = inject(Store); }',
    `<app-child #child />{{ child['store'].${COUNT} }}`,
    { ...SEEN, reports: 'TS2551' },
  ),
  underChild(
    'the private service of a generic child changes',
    'Child<T> { private store = inject(Store); item = input<T>(); }',
    '<app-child />',
    UNSEEN,
  ),
  underChild(
    'the type of a protected input changes in another file',
    `Child { @Input() protected count!: Store['count']; }`,
    '<app-child [count]="1" />',
    { checks: ['store.ts', 'child.ts', 'view.ts'], reports: 'TS2322' },
  ),
  underChild(
    'the type of a protected output changes in another file',
    'Child { protected saved = output<Store>(); }',
    `<app-child (saved)="$event.${COUNT}" />`,
    { ...SEEN, reports: 'TS2551' },
  ),
  underChild(
    'a template reads a service that is a public parameter property of a child',
    'Child { constructor(readonly store: Store) {} }',
    `<app-child #child />{{ child.store.${COUNT} }}`,
    { ...SEEN, reports: 'TS2551' },
  ),
  underChild(
    'a template reads a service that a child injects publicly',
    'Child { store = inject(Store); }',
    `<app-child #child />{{ child.store.${COUNT} }}`,
    { ...SEEN, reports: 'TS2551' },
  ),
  {
    name: "a host listener is checked against the outputs of its NgModule's first directive",
    steps: [
      {
        write: {
          ...first('moved = output<Event>();'),
          ...listener(''),
          'module.ts': ngModule(
            'App',
            'declarations: [Second, First]',
            'First from ./first',
            'Second from ./second',
          ),
        },
      },
      { write: first('moved = output<number>();'), reports: 'TS2345' },
      { write: listener('alert(event);'), reports: 'TS2345' },
      { files: ['second.ts', 'first.ts', 'module.ts'] },
    ],
  },
];
