import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** A cache server: it keeps what is PUT, and gives it back. */
export class Shelf {
  readonly values = new Map<string, Buffer>();
  readonly requests: IncomingMessage[] = [];

  readonly listener = async (request: IncomingMessage, response: ServerResponse) => {
    this.requests.push(request);
    if (request.method === 'PUT') {
      this.values.set(request.url!, await buffer(request));
      response.writeHead(201).end();
    } else {
      const value = this.values.get(request.url!);
      response.writeHead(value ? 200 : 404).end(value);
    }
  };
}
