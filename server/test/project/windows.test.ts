// Paths by Windows' rules, on a disk that ignores letter case and calls its drive C:.
import { expect, test, vi } from "vitest";
import { Workspace } from "../../src/project/workspace";

const disk = vi.hoisted(() => new Map());

vi.mock("node:path", async (original) => ({ default: (await original()).win32 }));
vi.mock("../../src/project/files/disk", async (original) => {
  const bare = (file) => file.toLowerCase().replace(/\\$/, "");
  const under = (folder) => [...disk.keys()].filter((file) => file.toLowerCase().startsWith(`${bare(folder)}\\`));
  const spelt = (file) => [...disk.keys()].find((known) => known.toLowerCase() === bare(file));
  const kindOf = (file) => (spelt(file) ? "file" : under(file).length > 0 ? "directory" : "missing");
  return {
    ...(await original()),
    statusOf: (file) => ({ kind: kindOf(file), stamp: "", modified: 0 }),
    realPathOf: (file) => spelt(file) ?? under(file)[0]?.slice(0, file.length),
    readText: (file) => ({ text: disk.get(spelt(file)) }),
    readDirectory: (folder) =>
      [...new Set(under(folder).map((file) => file.slice(bare(folder).length + 1).split("\\")[0]))].map((name) => ({
        name,
        kind: kindOf(`${bare(folder)}\\${name}`),
      })),
  };
});

const HEADER = "#include <sycl/sycl.hpp>\ntemplate <int N> void launch(sycl::queue& q) { q.single_task([] {}); }\n";

test.each([
  ["c:", "C:"],
  ["C:", "c:"],
])("a header keeps its design where the editor writes %s and the build %s", (editor, build) => {
  const command = `icpx.exe -fsycl -DWIDTH=4 -I${build}\\Work\\Fir\\kernels -c ${build}\\Work\\Fir\\host\\main.cpp`;
  const entry = { directory: `${build}/Work/Fir/build`, file: `${build}/Work/Fir/host/main.cpp`, command };
  disk.set("C:\\Work\\Fir\\build\\compile_commands.json", JSON.stringify([entry]));
  disk.set("C:\\Work\\Fir\\host\\main.cpp", "#include <fir.hpp>\nint main() { sycl::queue q; launch<WIDTH>(q); }\n");
  disk.set("C:\\Work\\Fir\\kernels\\fir.hpp", HEADER);

  const root = `${editor}\\Work\\Fir`;
  const workspace = new Workspace({ roots: [root] });
  workspace.setOverlay(`${root}\\kernels\\fir.hpp`, HEADER);
  const programs = workspace.programsForFile(`${root}\\kernels\\fir.hpp`);
  expect(programs).toMatchObject([{ entry: `${root}\\host\\main.cpp`, units: [{ includeDirectories: [`${root}\\kernels`] }] }]);
  expect(programs[0].units[0].defines).toContain("WIDTH=4");
});
