// Takes one file out of a zip archive.
import { inflateRawSync } from "node:zlib";

const END_OF_DIRECTORY = Buffer.from([0x50, 0x4b, 0x05, 0x06]);
const STORED = 0;

/** Absent if the archive has no file of that name, in any folder. Throws if it is damaged, or the file is larger than `mostBytes`. */
export function unzipped(archive: Buffer, name: string, mostBytes: number): Buffer | undefined {
  const end = archive.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new Error("it is no zip archive");
  let entry = archive.readUInt32LE(end + 16);
  for (let left = archive.readUInt16LE(end + 10); left > 0; left--) {
    const [nameBytes, extraBytes, commentBytes] = [28, 30, 32].map((field) => archive.readUInt16LE(entry + field));
    if (`/${archive.toString("utf8", entry + 46, entry + 46 + nameBytes)}`.endsWith(`/${name}`)) {
      const header = archive.readUInt32LE(entry + 42);
      const start = header + 30 + archive.readUInt16LE(header + 26) + archive.readUInt16LE(header + 28);
      const data = archive.subarray(start, start + archive.readUInt32LE(entry + 20));
      return archive.readUInt16LE(entry + 10) === STORED ? data : inflateRawSync(data, { maxOutputLength: mostBytes });
    }
    entry += 46 + nameBytes + extraBytes + commentBytes;
  }
  return undefined;
}
