// The entry of the worker thread, which runs the bundle of thread.ts.
import path from "node:path";
import { runBundle } from "./code-cache";

runBundle(path.join(__dirname, "analysis.js"));
