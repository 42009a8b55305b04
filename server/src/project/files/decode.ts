/** Bytes 0x80 to 0x9F. Some releases of Node.js decode Windows-1252 as Latin-1, which lacks these. */
const WINDOWS_1252_HIGH = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
const JAPANESE = /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]/g;

/** A file's text without its byte-order mark, or undefined for a binary file. */
export function decode(bytes: Buffer): string | undefined {
  const text = decodeWide(bytes) ?? decodeStrictly(bytes, "utf-8") ?? decodeLegacy(bytes);
  return count(text.slice(0, 8000).replace(/\0+$/, ""), /\0/g) > 2 ? undefined : text;
}

/** For patterns that match one character. */
function count(text: string, pattern: RegExp): number {
  return text.length - text.replace(pattern, "").length;
}

function decodeStrictly(bytes: Buffer, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** UTF-16 and UTF-32: by their mark, or else by the zero bytes that ASCII leaves in every other place. */
function decodeWide(bytes: Buffer): string | undefined {
  const mark = bytes.subarray(0, 4).toString("hex");
  if (mark === "fffe0000" || mark === "0000feff") {
    let text = "";
    for (let at = 4; at + 4 <= bytes.length; at += 4) {
      const code = mark === "fffe0000" ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
      text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    }
    return text;
  }
  const sample = bytes.subarray(0, 2000);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index & 1] += Number(byte === 0)));
  const mostlyIn = (side: number): boolean => zeros[side] > sample.length / 5 && zeros[1 - side] < zeros[side] / 8;
  if (mark.startsWith("fffe") || (mostlyIn(1) && !mark.startsWith("feff"))) return new TextDecoder("utf-16le").decode(bytes);
  return mark.startsWith("feff") || mostlyIn(0) ? new TextDecoder("utf-16be").decode(bytes) : undefined;
}

/** Enough to judge by, from the first character that is not ASCII. */
function sampleOf(text: string): string {
  const start = Math.max(0, text.search(/[^\0-\x7f]/) - 1);
  return text.slice(start, start + 200_000);
}

function decodeLegacy(bytes: Buffer): string {
  const lenient = new TextDecoder("utf-8").decode(bytes);
  const sample = sampleOf(lenient);
  // UTF-8 with a stray byte from elsewhere.
  if (bytes.toString("hex", 0, 3) === "efbbbf" || count(sample, /[^\0-\x7f]/g) > 3 * count(sample, /\ufffd/g)) return lenient;
  const japanese = decodeStrictly(bytes, "shift_jis");
  if (japanese !== undefined && readsAsJapanese(sampleOf(japanese))) return japanese;
  const codes = new Uint16Array(bytes).map((byte) => (byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252_HIGH.charCodeAt(byte - 0x80) : byte));
  return Buffer.from(codes.buffer).toString("utf16le");
}

/**
 * This matters beyond columns: the second byte of a kanji may be a backslash, which would join the next line to a
 * comment. Western text that happens to be valid Shift-JIS gives lone kanji that touch Latin letters.
 */
function readsAsJapanese(text: string): boolean {
  const inWesternWord = count(text, /(?<=[a-z])[\u4e00-\u9fff](?![^\0-\x7f])|(?<![^\0-\x7f])[\u4e00-\u9fff](?=[a-z])/gi);
  return count(text, JAPANESE) > 3 * inWesternWord;
}
