import { interpret, type InterpreterOptions } from "../../src/execute/interpret/interpret";
import type { Interpretation, Word } from "../../src/execute/interpret/model";
import { Outside } from "../../src/execute/outside/outside";
import { DiskInput } from "../../src/project/files/input";
import { elaborateFiles, elaborateSource } from "./front-end";

export { DiskInput, elaborateFiles, interpret, Outside };

export function printWord(word: Word): string {
  return Array.isArray(word) ? `{${word.map(printWord).join(",")}}` : Object.is(word, -0) ? "-0" : String(word ?? "?");
}

/** Also gives the words of each pipe by its name. */
export async function interpretSource(
  text: string,
  options?: InterpreterOptions,
): Promise<Interpretation & { words: Record<string, Word[]> }> {
  const run = interpret(await elaborateSource(text), options);
  return { ...run, words: Object.fromEntries([...run.pipes].map(([pipe, { words }]) => [pipe.name, words])) };
}
