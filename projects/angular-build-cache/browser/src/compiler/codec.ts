import type { Codec } from 'angular-build-cache/internal';
import { hash } from 'angular-build-cache/worker';

/** Gives the same hashes as Node's codec and reads its gzip, so records pass between the two. */
export const browserCodec: Codec = {
  hash,

  async gzip(text) {
    const packed = streamOf(new TextEncoder().encode(text)).pipeThrough(
      new CompressionStream('gzip'),
    );
    return new Uint8Array(await new Response(packed).arrayBuffer());
  },

  async gunzip(bytes, maxBytes) {
    const reader = streamOf(bytes).pipeThrough(new DecompressionStream('gzip')).getReader();
    const decoder = new TextDecoder();
    let text = '';
    let size = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      size += chunk.value.length;
      if (size > maxBytes) {
        await reader.cancel();
        throw new RangeError(`it unpacks to more than ${maxBytes} bytes`);
      }
      text += decoder.decode(chunk.value, { stream: true });
    }
    return text + decoder.decode();
  },
};

/** A browser unpacks a whole chunk before any limit can be checked, and gzip grows a thousandfold. */
const CHUNK_BYTES = 64 * 1024;

function streamOf(bytes: Uint8Array): ReadableStream<BufferSource> {
  let offset = 0;
  return new ReadableStream({
    pull(controller) {
      if (offset >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(offset, (offset += CHUNK_BYTES)));
    },
  });
}
