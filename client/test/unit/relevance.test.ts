import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { mentionsSycl, syclNearby } from "../../src/relevance";

function workspace(files) {
  const root = mkdtempSync(path.join(os.tmpdir(), "pipelens-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
  return root;
}

test.each(["#include <sycl/sycl.hpp>", "#include <CL/sycl.hpp>", "using namespace sycl;", "[[intel::ivdep]]", "using P = pipe<Id, int>;"])(
  "%s has to do with SYCL",
  (text) => expect(mentionsSycl(text)).toBe(true),
);

test.each(["#include <vector>", "int ends[2]; pipe(ends);", "[[nodiscard]] int intel();"])("%s has not", (text) => {
  expect(mentionsSycl(text)).toBe(false);
});

test("a plain header is near the design in a folder beside its own", async () => {
  const root = workspace({ "include/sizes.hpp": "constexpr int kSize = 4;", "src/kernels/main.cpp": "#include <sycl/sycl.hpp>" });
  expect(await syclNearby(path.join(root, "include"), root)).toBe(true);
});

test("a design saved as UTF-16 counts", async () => {
  const root = workspace({ "main.cpp": Buffer.from("\ufeff#include <sycl/sycl.hpp>", "utf16le") });
  expect(await syclNearby(root, root)).toBe(true);
});

test("the search does not leave the workspace", async () => {
  const root = workspace({ "plain/src/main.cpp": "int main() {}", "other/main.cpp": "#include <sycl/sycl.hpp>" });
  expect(await syclNearby(path.join(root, "plain", "src"), path.join(root, "plain"))).toBe(false);
});
