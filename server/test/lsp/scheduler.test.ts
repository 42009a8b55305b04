import { expect, test, vi } from "vitest";
import { LiveState } from "../../src/lsp/state/live-state";
import { Scheduler } from "../../src/lsp/state/scheduler";

const FILE = "/design/main.cpp";
const PROGRAM = { entry: FILE, name: "main", units: [{ path: FILE }] };
const configuration = (analysis) => ({ roots: [], options: [], elsewhere: { build: {}, analysis } });

/** An open file, and a worker that is busy with its first analysis until `finish`. */
async function analysing() {
  const state = new LiveState(configuration({}));
  const pending = [];
  const worker = {
    generation: 0,
    cancel: vi.fn(),
    request: async (method) => (method === "analyse" ? new Promise((resolve) => pending.push(resolve)) : [PROGRAM]),
  };
  const scheduler = new Scheduler(state, worker, { changed() {}, failed: expect.unreachable });
  const after = (change) => (change(state), scheduler.reconsider());
  const asked = () => vi.waitFor(() => expect(pending).toHaveLength(1));
  after(() => state.open(FILE, "int main() {}", false));
  await asked();
  const finish = () => (pending.pop()({ report: { designs: [{ missingHeaders: [] }] }, files: [FILE] }), asked());
  return { state, worker, after, finish };
}

test("typing does not restart the first analysis of a design, but its stale report is not shown", async () => {
  const { state, worker, after, finish } = await analysing();
  after(() => state.edit(FILE, "int main() { int typed; }"));
  await finish();
  expect(worker.cancel).not.toHaveBeenCalled();
  expect(state.files.get(FILE).design.report).toBeUndefined();
  after(() => state.edit(FILE, "int main() { int typed = 1; }"));
  expect(worker.cancel).toHaveBeenCalled();
});

test.each([
  ["closing the file", (state) => state.close(FILE, false)],
  ["another setting", (state) => state.configure(configuration({ simulate: false }))],
])("%s ends the first analysis", async (_what, change) => {
  const { worker, after } = await analysing();
  after(change);
  expect(worker.cancel).toHaveBeenCalled();
});
