// Says which form of a pipe call stands in the text, for a fragment whose pipe is declared elsewhere.
import { type Hover, MarkupKind, type Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { code, list, paragraphs } from "../../render/hover/markdown";
import { type View, wordAt } from "./view";

const CALL = /((?:\w+(?:<[^<>()]*>)?\s*::\s*)*\w+(?:<[^<>()]*>)?)\s*::\s*(read|write)\s*\(/g;
const LONGEST_ARGUMENTS = 2000;

function argumentsIn(text: string): string[] {
  const found = [""];
  let depth = 0;
  for (const character of text) {
    depth += "([{".includes(character) ? 1 : ")]}".includes(character) ? -1 : 0;
    if (depth < 0) break;
    if (depth === 0 && character === ",") found.push("");
    else found[found.length - 1] += character;
  }
  return found.map((each) => each.trim()).filter((each) => each !== "");
}

function isQueue(argument: string | undefined, text: string): boolean {
  if (argument === undefined || !/^\w+$/.test(argument)) return false;
  return /^q$|queue/i.test(argument) || new RegExp(`\\bqueue\\s*&?\\s*${argument}\\b`).test(text);
}

function describe(pipe: string, direction: string, given: string[], text: string): string {
  const needed = direction === "write" ? 1 : 0;
  const onHost = given.length > needed && (given.length === needed + 2 || isQueue(given[0], text));
  const flag = given[needed + Number(onHost)];
  const obstacle = direction === "write" ? "full" : "empty";
  return paragraphs(
    `**${flag === undefined ? "Blocking" : "Non-blocking"} ${direction}** of ${code(pipe)}, ${onHost ? "by the host" : "in a kernel"}`,
    list([
      flag === undefined && `It waits while the pipe is ${obstacle}`,
      flag !== undefined && `It returns at once, and sets ${code(flag)} to false if the pipe was ${obstacle}`,
      flag !== undefined && direction === "read" && "The value of a read that fails is undefined",
      onHost && `The queue ${code(given[0])} makes this the host's side of a host pipe, which joins the host to one kernel`,
    ]),
    "There are no figures, since this pipe is not part of a design here.",
  );
}

/** For a call that the analysis has nothing on. Without a view, the file is not known to use SYCL, so it must be a fragment. */
export function pipeCallHoverAt(document: TextDocument, position: Position, view: View | undefined): Hover | undefined {
  const text = document.getText();
  if (!wordAt(document, position) || (!view && /^\s*#\s*include/m.test(text))) return undefined;
  const { line, character } = position;
  const typed = document.getText({ start: { line, character: 0 }, end: { line, character: LONGEST_ARGUMENTS } });
  const call = [...typed.split("//", 1)[0].matchAll(CALL)].find(
    ({ 0: all, index }) => index <= character && character < index + all.length,
  );
  const isUnresolved = view?.diagnostics.some(
    (each) => each.file === view.file && each.line === line + 1 && each.message.includes("pipe call"),
  );
  if (!call || !(/pipe/i.test(call[1]) || isUnresolved)) return undefined;
  const end = { line, character: call.index + call[0].length };
  const given = argumentsIn(text.slice(document.offsetAt(end), document.offsetAt(end) + LONGEST_ARGUMENTS));
  return {
    contents: { kind: MarkupKind.Markdown, value: describe(call[1], call[2], given, text) },
    range: { start: { line, character: call.index }, end },
  };
}
