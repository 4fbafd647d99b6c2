import { afterNextRender, Directive, ElementRef, inject } from '@angular/core';

/** Puts the cursor into a field when it appears; `autofocus` works only once per page. */
@Directive({ selector: 'input[pgFocusOnShow]' })
export class FocusOnShow {
  constructor() {
    const field = inject<ElementRef<HTMLInputElement>>(ElementRef).nativeElement;
    afterNextRender(() => {
      field.focus();
      field.select();
    });
  }
}
