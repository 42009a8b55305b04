// Decides, without a server, whether a C++ file may have to do with SYCL. A yes only starts the server, which has the last word.
import type { Dirent } from "node:fs";
import { open, readdir } from "node:fs/promises";
import path from "node:path";

const SYCL_WORDS =
  /\bsycl\s*(::|\/|\.hpp)|\bnamespace\s+(cl::)?sycl\b|\bSYCL_EXTERNAL\b|\[\[\s*(using\s+)?intel(fpga)?\s*:|\bpipe\s*<|\bsingle_task\b/;
const SOURCE_FILE = /\.(cpp|cc|cxx|c\+\+|hpp|hh|hxx|h|inl|ipp|tpp)$/i;
const SKIPPED_FOLDER = /^(\.|node_modules$|build)/;

const LEVELS_UP = 3;
const MAX_FOLDERS = 200;
const MAX_FILES = 300;
const HEAD_BYTES = 16_384;

export function mentionsSycl(text: string): boolean {
  return SYCL_WORDS.test(text);
}

/**
 * Whether a file near `folder` mentions SYCL. A header of plain constants, or a `main` that only includes its kernels, belongs to a
 * design that stands beside it. The search goes outwards, stays inside `root`, and is capped so that a huge workspace costs little.
 */
export async function syclNearby(folder: string, root: string): Promise<boolean> {
  const visited = new Set<string>();
  let files = 0;
  for (const start of ancestors(folder, root)) {
    const queue = [start];
    for (const current of queue) {
      if (visited.has(current)) continue;
      if (visited.add(current).size > MAX_FOLDERS) return false;
      const entries = await readdir(current, { withFileTypes: true }).catch((): Dirent[] => []);
      for (const entry of entries) {
        const entryPath = path.join(current, entry.name);
        if (entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name)) queue.push(entryPath);
        if (!entry.isFile() || !SOURCE_FILE.test(entry.name)) continue;
        if (++files > MAX_FILES) return false;
        if (mentionsSycl(await readHead(entryPath))) return true;
      }
    }
  }
  return false;
}

function ancestors(folder: string, root: string): string[] {
  const folders = [folder];
  for (let current = folder; folders.length <= LEVELS_UP && path.relative(root, current) !== "";) {
    current = path.dirname(current);
    folders.push(current);
  }
  return folders;
}

async function readHead(file: string): Promise<string> {
  try {
    const handle = await open(file);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(HEAD_BYTES)).finally(() => handle.close());
    // Without its zero bytes, UTF-16 of either order reads as ASCII.
    return buffer.toString("latin1", 0, bytesRead).replaceAll("\0", "");
  } catch {
    return "";
  }
}
