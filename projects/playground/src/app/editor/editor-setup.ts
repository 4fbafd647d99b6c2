import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { css } from '@codemirror/lang-css';
import { html } from '@codemirror/lang-html';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, lintKeymap } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** In the page's colour variables, so that one theme serves light and dark. */
const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.65' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--text)' },
  '.cm-gutters': { border: 'none', background: 'var(--panel)', color: 'var(--muted)' },
  '.cm-lineNumbers .cm-gutterElement': { padding: '0 2px 0 14px' },
  '.cm-activeLine': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: 'var(--accent-soft)' },
  '.cm-tooltip, .cm-panels': {
    borderColor: 'var(--line)',
    background: 'var(--raised)',
    color: 'var(--text)',
  },
});

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: 'var(--keyword)' },
  { tag: [tags.string, tags.attributeValue], color: 'var(--string)' },
  { tag: [tags.typeName, tags.className, tags.attributeName], color: 'var(--name)' },
  { tag: [tags.number, tags.bool, tags.atom], color: 'var(--literal)' },
  { tag: [tags.comment, tags.angleBracket], color: 'var(--muted)' },
]);

export function languageOf(path: string): Extension {
  if (path.endsWith('.html')) return html({ autoCloseTags: false, selfClosingTags: true });
  return path.endsWith('.css') ? css() : javascript({ typescript: true });
}

/** Tab is left unbound, so that the keyboard can leave the editor. */
export function editorSetup(): Extension {
  return [
    lineNumbers(),
    lintGutter(),
    history(),
    bracketMatching(),
    highlightActiveLine(),
    keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
    syntaxHighlighting(COLOURS),
    THEME,
    EditorView.contentAttributes.of({ 'aria-label': 'Editor', tabindex: '0' }),
  ];
}
