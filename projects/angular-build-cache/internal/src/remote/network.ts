/** A way to servers other than the global `fetch`, such as through a proxy. */
export interface Network {
  fetch(url: URL, init: RequestInit): Promise<Response>;
  /** Drops every connection, so that none keeps the process alive. A later request makes new ones. */
  disconnect(): void;
}
