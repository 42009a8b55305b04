// The built command, as a user runs it.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { HEARTBEAT } from "../../src/worker/protocol";
import { folderWith } from "./designs";

export const COMMAND = path.resolve(process.env.PIPELENS ?? "dist/pipelens.js");

if (!existsSync(COMMAND)) throw new Error(`${COMMAND} is missing: run "npm run build" first.`);

export function pipelens(args: string[], cwd?: string, command = [COMMAND]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...command, ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  return { status, stdout, stderr };
}

/** A copy of the command whose worker fails on a program with CRASH, HANG or EXHAUST in its path or in its unsaved text. */
export function commandWithFaultyWorker(): string[] {
  const folder = folderWith({});
  cpSync(path.dirname(COMMAND), folder, { recursive: true });
  renameSync(path.join(folder, "worker.js"), path.join(folder, "real-worker.js"));
  writeFileSync(
    path.join(folder, "worker.js"),
    `const { parentPort, workerData } = require("node:worker_threads");
    const on = parentPort.on.bind(parentPort);
    let edited = "";
    parentPort.on = (event, handle) => on(event, (request) => {
      edited = request.update?.overlays.at(-1)?.[1] ?? edited;
      const subject = request.method === "analyse" ? request.argument.job.program.entry + edited : "";
      if (subject.includes("CRASH")) throw new Error("planned crash");
      if (subject.includes("HANG")) for (;;);
      if (subject.includes("EXHAUST")) for (const kept = []; ; workerData.signals[${HEARTBEAT}]++) kept.push(new Array(1e5).fill(0.5));
      handle(request);
    });
    require("./real-worker.js");`,
  );
  // A small heap is exhausted sooner.
  return ["--max-old-space-size=160", path.join(folder, "pipelens.js")];
}
