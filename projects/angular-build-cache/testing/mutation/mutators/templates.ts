import type { ParseSourceSpan, TmplAstElement } from '@angular/compiler';
import { elementsOf, templatesIn } from '../template-syntax';
import { insert, type TextEdit } from '../text-edits';
import type { Mutator, Site, Target } from './mutator';

interface Binding {
  name: string;
  sourceSpan: ParseSourceSpan;
  keySpan?: ParseSourceSpan;
  valueSpan?: ParseSourceSpan;
}

const replaceSpan = ({ start, end }: ParseSourceSpan, text: string): TextEdit => ({
  start: start.offset,
  end: end.offset,
  text,
});

/** `edit` counts from the start of the template. */
function sitesIn<T extends { name: string }>(
  { file, text }: Target,
  nodesOf: (element: TmplAstElement) => T[],
  edit: (node: T) => TextEdit,
): Site[] {
  return templatesIn(file, text).flatMap((template) =>
    elementsOf(template)
      .flatMap(nodesOf)
      .map((node) => ({
        name: node.name,
        edits() {
          const { start, end, text } = edit(node);
          return [{ start: start + template.offset, end: end + template.offset, text }];
        },
      })),
  );
}

const bindingsOf = ({ inputs, outputs, attributes, references }: TmplAstElement): Binding[] =>
  [...inputs, ...outputs, ...attributes, ...references].filter(({ keySpan }) => keySpan);

const anyExpression = ({ dice, borrowName }: Target): string =>
  dice.pick(['1', 'true', 'null', '[]', borrowName('member'), `${borrowName('member')}()`]);

export const TEMPLATE_MUTATORS = {
  'add a binding': (target) =>
    sitesIn(
      target,
      (element) => [element],
      ({ startSourceSpan }) => {
        const name = target.borrowName('binding');
        const binding = target.dice.pick([
          name,
          `${name}="text"`,
          `[${name}]="${anyExpression(target)}"`,
          `(${name})="$event.${target.borrowName('member')}"`,
          `#added="${name}"`,
        ]);
        const endOfName = startSourceSpan.toString().search(/[\s/>]/);
        return insert(startSourceSpan.start.offset + endOfName, ` ${binding}`);
      },
    ),

  'drop a binding': (target) =>
    sitesIn(target, bindingsOf, ({ sourceSpan }) => replaceSpan(sourceSpan, '')),

  'rename a binding': (target) =>
    sitesIn(target, bindingsOf, ({ keySpan }) =>
      replaceSpan(keySpan!, target.borrowName('binding')),
    ),

  'change the value of a binding': (target) =>
    sitesIn(
      target,
      ({ inputs }) => inputs.filter(({ valueSpan }) => valueSpan),
      ({ valueSpan }) => replaceSpan(valueSpan!, anyExpression(target)),
    ),
} satisfies Record<string, Mutator>;
