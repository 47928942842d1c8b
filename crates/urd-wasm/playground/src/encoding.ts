// How a text is stored in its file. The editor has only lines, and the file gets back the form that it came in.

import { isText } from "./paths";

/** The bytes of a file. A string stands for its UTF-8, with any byte-order mark and the file's own line endings. */
export type Content = string | Uint8Array;

const BYTE_ORDER_MARK = "\ufeff";

export interface Decoded {
  lines: string[];
  /** These two are put back when the lines are written. */
  mark: string;
  lineEnding: string;
}

/** What to keep of a file's bytes: a string if they are a text in UTF-8, and otherwise the bytes. */
export function contentOf(path: string, bytes: Uint8Array): Content {
  return (isText(path) ? strictly("utf-8", bytes) : undefined) ?? bytes;
}

/** Returns `undefined` for a file that is no text in UTF-8 or UTF-16. */
export function decode(path: string, content: Content): Decoded | undefined {
  const text = typeof content === "string" ? content : fromUtf16(path, content);
  if (text === undefined) return undefined;
  const mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  return {
    lines: text.slice(mark.length).split(/\r\n?|\n/),
    mark,
    lineEnding: /\r\n?|\n/.exec(text)?.[0] ?? "\n",
  };
}

function fromUtf16(path: string, bytes: Uint8Array): string | undefined {
  if (!isText(path)) return undefined;
  if (bytes[0] === 0xff) return strictly("utf-16le", bytes);
  return bytes[0] === 0xfe ? strictly("utf-16be", bytes) : undefined;
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
