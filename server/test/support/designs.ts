// Small whole programs, for tests of the commands and the server.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

/** Sink takes a word every four cycles, so Source stalls three quarters of the time. */
export const SLOW_SINK = `#include <sycl/sycl.hpp>

using Samples = sycl::ext::intel::pipe<class SamplesId, int, 16>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([=] {
    for (int i = 0; i < 10000; i++)
      Samples::write(i);
  });
  q.single_task<class Sink>([=] {
    [[intel::initiation_interval(4)]]
    for (int j = 0; j < 10000; j++)
      Samples::read();
  });
  q.wait();
}
`;

export const TWO_READERS = SLOW_SINK.replace(
  "  q.wait();",
  "  q.single_task<class Thief>([=] { int stolen = Samples::read(); });\n  q.wait();",
);

/** Ends only if Skip holds 16 words. */
export const SHALLOW_BYPASS = `#include <sycl/sycl.hpp>

using Skip = sycl::ext::intel::pipe<class SkipId, int, 8>;
using Go = sycl::ext::intel::pipe<class GoId, int>;

int main() {
  sycl::queue q;
  q.single_task<class Split>([=] {
    for (int i = 0; i < 16; i++)
      Skip::write(i);
    Go::write(16);
  });
  q.single_task<class Join>([=] {
    int count = Go::read();
    for (int i = 0; i < count; i++)
      Skip::read();
  });
  q.wait();
}
`;

/** Every run goes on to its cap. */
export const ENDLESS = readFileSync("scripts/bench-editor/long-run.cpp", "utf8");

/** A folder with these files, which is removed after the test. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "pipelens ")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
