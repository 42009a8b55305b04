import { VERSION } from "../worker/installation";
import { WorkerFailure } from "../worker/client";
import { RefusedInput } from "../project/model";
import { isAnalysingCommand, parseInvocation } from "./arguments";
import { check, compare, view } from "./commands";
import { explain } from "./explain";
import { write } from "./files";
import { GivenOptions } from "./options";
import { HELP, UsageError } from "./usage";

const EXIT = { clean: 0, gateFailed: 1, refused: 2 };

/** Editors add these when they start a server. */
const LSP_OPTION = /^--(stdio|clientProcessId=\d+)$/;

function asksFor(args: string[], ...options: string[]): boolean {
  return args.some((argument, index) => options.includes(argument) && args[index - 1] !== "--arg");
}

async function run(args: string[]): Promise<number> {
  const [command, ...rest] = args;
  if (command === undefined) throw new UsageError(`A command is needed.\n\n${HELP.trimEnd()}`);
  if (command === "help" || asksFor(args, "--help", "-h")) {
    write(HELP);
  } else if (asksFor(args, "--version", "-v")) {
    write(`pipelens ${VERSION}\n`);
  } else if (command === "sweep") {
    await (await import("./sweep/sweep")).sweep(GivenOptions.parse(rest));
  } else if (command === "check") {
    if (!(await check(parseInvocation(command, GivenOptions.parse(rest))))) return EXIT.gateFailed;
  } else if (isAnalysingCommand(command)) {
    await view(parseInvocation(command, GivenOptions.parse(rest)));
  } else if (command === "compare") {
    compare(rest);
  } else if (command === "explain") {
    write(await explain(rest));
  } else if (command === "lsp") {
    const unknown = rest.find((argument) => !LSP_OPTION.test(argument));
    if (unknown !== undefined) throw new UsageError(`lsp takes no argument "${unknown}": it gets its settings from the editor.`);
    (await import("../lsp/server")).serve();
  } else {
    throw new UsageError(
      `There is no command "${command}". The commands are check, compare, sweep, graph, trace, report, explain and lsp.`,
    );
  }
  return EXIT.clean;
}

function messageOf(error: unknown): string {
  if (error instanceof UsageError || error instanceof RefusedInput) return error.message;
  if (error instanceof WorkerFailure) return `The analysis stopped, since ${error.message}.`;
  return `An internal error occurred: ${error instanceof Error ? error.message : String(error)}`;
}

function fail(error: unknown): void {
  process.stderr.write(`pipelens: ${messageOf(error)}\n`);
  process.exitCode = EXIT.refused;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") fail(new RefusedInput(`Cannot write the output: ${error.message}.`));
});

// Setting the status, rather than exiting, lets a pipe drain.
run(process.argv.slice(2)).then((status) => (process.exitCode ??= status), fail);
