/**
 * Keeps links and forms from replacing the running app. The frame's document takes its base URL from
 * the page, so even `href="#"` leads out of it. The app's own listeners still get the events.
 */
export function stayInDocument(): void {
  // In the capture phase, as the app may stop an event from bubbling.
  addEventListener('click', holdLink, { capture: true });
  addEventListener('submit', holdForm, { capture: true });
}

function holdLink(event: MouseEvent): void {
  const href = event
    .composedPath()
    .find((it): it is Element => it instanceof Element && it.matches('a[href], area[href]'))
    ?.getAttribute('href')
    ?.trim();
  if (href === undefined || /^javascript:/i.test(href)) return;
  event.preventDefault();
  if (href === '#') scrollTo(0, 0);
  else if (href.startsWith('#')) document.getElementById(href.slice(1))?.scrollIntoView();
}

function holdForm(event: SubmitEvent): void {
  const method =
    event.submitter?.getAttribute('formmethod') ?? (event.target as Element).getAttribute('method');
  // This one only closes a dialog.
  if (method?.toLowerCase() !== 'dialog') event.preventDefault();
}
