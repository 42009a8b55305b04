import path from "node:path";

export function isSourceFile(file: string): boolean {
  return /\.(?:cpp|cc|cxx|c\+\+|cp|sycl)$/i.test(file) || file.endsWith(".C");
}

export function isHeaderFile(file: string): boolean {
  return /\.(?:h|hpp|hh|hxx|h\+\+|inl|inc|ipp|tpp|tcc|txx)$/i.test(file);
}

export function isCppFile(file: string): boolean {
  return isSourceFile(file) || isHeaderFile(file);
}

/** A file whose change may alter which programs there are, or their flags. */
export function isBuildFile(file: string): boolean {
  return /^(?:CMakeLists\.txt|CMakeCache\.txt|(?:GNU)?[Mm]akefile(?:\.fpga)?|compile_commands\.json|pipelens\.json|.*\.(?:cmake|mk|rsp))$/.test(
    path.basename(file),
  );
}

/** Like `path.resolve`, but a backslash in `name` separates folders on every system. */
export function resolveFrom(directory: string, name: string): string {
  return onDriveOf(directory, path.resolve(directory, name.replaceAll("\\", "/")));
}

/** VS Code writes `c:` where CMake writes `C:`. Paths are compared as text, so each takes the spelling of the folder that it is read from. */
export function onDriveOf(home: string, file: string): string {
  const isSameDrive = /^[a-z]:/i.test(home) && home.slice(0, 2).toLowerCase() === file.slice(0, 2).toLowerCase();
  return isSameDrive ? home.slice(0, 2) + file.slice(2) : file;
}

export function isWithin(directory: string, given: string): boolean {
  const file = onDriveOf(directory, given);
  return file === directory || file.startsWith(directory.endsWith(path.sep) ? directory : directory + path.sep);
}

/** The directory itself, then each one above it. */
export function ancestors(directory: string): string[] {
  const found = [directory];
  for (let parent = path.dirname(directory); parent !== found.at(-1); parent = path.dirname(parent)) found.push(parent);
  return found;
}

/** How far `to` is from `from` in the tree of folders. A step up counts for more than any number of steps down. */
export function distance(from: string, to: string): number {
  const [a, b] = [from, to].map((file) => path.dirname(file).split(path.sep));
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return (a.length - shared) * 1000 + (b.length - shared);
}

/** A copy of `items`, with those nearest to `file` first. */
export function nearestFirst<T>(file: string, items: readonly T[], pathOf: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, steps: distance(file, pathOf(item)) }))
    .sort((a, b) => a.steps - b.steps)
    .map(({ item }) => item);
}
