/** A connection that brings nothing for this long is taken for dead. A slow one may take any time. */
export const SILENCE_MILLISECONDS = 20_000;

/** The server did not refuse, and so asking it again at once would only double the wait. */
export class Stalled extends Error {
  constructor() {
    super(`nothing came for ${SILENCE_MILLISECONDS / 1000} s`);
  }
}

/** As `fetch`, but it resolves once the whole body is there, and gives up on a silent connection. */
export async function download(url: URL, init: RequestInit): Promise<Response> {
  const silence = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const waitAnew = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => silence.abort(), SILENCE_MILLISECONDS);
  };
  try {
    waitAnew();
    const signal = AbortSignal.any([silence.signal, init.signal ?? silence.signal]);
    const response = await fetch(url, { ...init, signal });
    // The browser keeps each chunk of a body for its clone, so reading one fills the other.
    const reader = response.clone().body?.getReader();
    while (reader && !(await reader.read()).done) waitAnew();
    return response;
  } catch (error) {
    throw silence.signal.aborted ? new Stalled() : error;
  } finally {
    clearTimeout(timer);
  }
}
