// What a user does in VS Code, and must then see. Each scenario gets a Workbench (scripts/editor/workbench.mjs) with no editor open.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { eventually } from "../../../scripts/editor/workbench.mjs";

const gone = { state: "detached" };

/** A design whose one pipe comes from a header that does not mention SYCL. */
const WITH_HEADER = {
  "stages.hpp": "template <class Out>\nvoid Produce() {\n  for (int i = 0; i < 1000; i++) Out::write(i);\n}\n",
  "main.cpp": `#include <sycl/sycl.hpp>
#include "stages.hpp"
using Data = sycl::ext::intel::pipe<class DataId, int, 4>;
int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Produce<Data>(); });
  q.single_task<class Sink>([] {
    [[intel::initiation_interval(2)]]
    for (int i = 0; i < 1000; i++) Data::read();
  });
  q.wait();
}
`,
};

export const SCENARIOS = {
  // First, because it shows that such a header starts the server.
  async "a header without a word of SYCL shows its design's stalls"(vscode) {
    await vscode.openFiles(WITH_HEADER);
    await vscode.expectCode(/Out::write\(i\).*stalls 50%/);
    await vscode.expectText(vscode.statusItem, /hardware/);
  },

  async "a stall shows inline and in the hover"(vscode) {
    await vscode.openExample("stall");
    await vscode.expectCode(/Pixels::write.*stalls 75%/);
    await vscode.goTo("Pixels = pipe");
    await vscode.expectHover(/Camera[^]*Denoise[^]*occupancy/i);
  },

  async "an illegal host-pipe call gets a squiggle before it is saved"(vscode) {
    await vscode.openExample("stall");
    await vscode.expectCode(/stalls 75%/);
    await vscode.expectNoProblems("error");
    await vscode.goTo("int level = 0;");
    await vscode.type("Gain::read(); ");
    await vscode.squiggles("error").first().waitFor();
    await vscode.goTo("int level = 0;");
    await vscode.expectHover(/host-pipe-multiple-kernels/);
    assert.doesNotMatch(vscode.savedText(), /Gain::read\(\); int level/);
  },

  async "a rule's link opens that rule as a page"(vscode) {
    await vscode.openExample("host-pipe");
    await vscode.goTo("Threshold::read");
    await vscode.expectHover(/host-pipe-multiple-kernels/);
    await vscode.editor.locator(".monaco-hover:visible a.code-link").click();
    await vscode.expectText(vscode.graph.locator("h1"), /^host-pipe-multiple-kernels$/);
  },

  async "a file that has nothing to do with SYCL is left alone"(vscode) {
    await vscode.openExample("stall");
    await vscode.statusItem.waitFor();
    await vscode.graphButton.waitFor();
    await vscode.openFiles({ "plain.cpp": "#include <vector>\nint main() { return 0; }\n" });
    await vscode.statusItem.waitFor({ state: "hidden" });
    await vscode.graphButton.waitFor(gone);
  },

  async "the graph leads to the source, and the cursor selects in it"(vscode) {
    await vscode.openExample("stall");
    await vscode.openGraph();
    await vscode.expectText(vscode.graph.locator("h2"), /Bottleneck: Denoise/);
    await vscode.graphItem("Kernel Display").click();
    await vscode.expectCursorAt({ line: vscode.find("class Display").line });

    await vscode.goTo("Pixels::write");
    await vscode.graphItem("Pipe Pixels").and(vscode.graph.locator('[aria-selected="true"]')).waitFor();
    await vscode.expectText(vscode.graph.locator(".timeline"), /Camera[^]*Pixels[^]*Denoise/);
  },

  async "the graph works by keyboard, and exports SVG"(vscode) {
    await vscode.openExample("stall");
    await vscode.openGraph();
    await vscode.graph.getByLabel("Find a kernel or pipe").fill("camel");
    await vscode.expectText(vscode.graph.locator(".tools"), /no match/);
    await vscode.graph.getByLabel("Find a kernel or pipe").fill("came ra");
    const canvas = vscode.graph.locator(".canvas");
    await canvas.press("ArrowDown");
    await vscode.expectText(vscode.graph.locator("h2"), /Pipe Pixels/);
    await canvas.press("Enter");
    await vscode.expectCursorAt(vscode.find("Pixels = pipe"));

    await vscode.graph.getByRole("button", { name: "Compact" }).click();
    await vscode.graph.getByLabel(/^Capacity/).fill("64");
    await vscode.expectText(vscode.graph.locator(".what-if-bar"), /same speed/);
    await vscode.graph.getByRole("button", { name: "Export SVG" }).click();
    const saved = await vscode.acceptSaveDialog(/stall\.svg$/);
    await eventually(() =>
      assert.match(
        readFileSync(saved, "utf8"),
        /^<svg [^]*>stall<[^]*>What-if[^<]*Pixels holds 64[^]*>Pixels<[^]*>Denoise<[^]*>kernel starved</,
      ),
    );
  },

  async "a large design folds its arrays, and their names stay text"(vscode) {
    await vscode.openExample("receiver");
    await vscode.openGraph();
    await vscode.graphItem("Kernel Mixer<…> ×8").click();
    await vscode.graph.locator(".details th", { hasText: /^Pipe$/ }).waitFor();
    await vscode.graphItem("Kernel Mixer<…> ×8").dblclick();
    await vscode.expectText(vscode.graphItem("Kernel Mixer<7>"), /Mixer<7>/);
    await vscode.graphItem("Kernel Decimator<…> ×8").waitFor();
  },

  async "a what-if shows its cycles without an edit, and one click writes it"(vscode) {
    await vscode.openExample("stall");
    await vscode.lenses.filter({ hasText: /Denoise.*40,\d{3}.cycles/ }).click();
    await vscode.graph.getByLabel(/^II of the loop/).fill("1");
    await vscode.expectText(vscode.graph.locator(".what-if-bar"), /40,\d{3} cycles → 10,\d{3} cycles\s+4\.0× faster/);
    assert.equal(await vscode.page.locator(".tab.dirty").count(), 0);

    await vscode.graph.getByRole("button", { name: "Write to source" }).click();
    await vscode.expectCode(/initiation_interval\(1\)/);
    await vscode.expectText(vscode.graph.locator(".outcome"), /^10,\d{3} cycles/);
    await vscode.expectText(vscode.lenses, /Denoise.*10,\d{3} cycles/);
  },

  async "a what-if outlasts sizing and another file, and shows what it would write"(vscode) {
    await vscode.openExample("stall");
    const stall = vscode.page.locator(".tab", { hasText: /^stall\.cpp/ });
    await vscode.lenses.filter({ hasText: /Denoise.*cycles/ }).click();
    await vscode.graph.getByLabel(/^II of the loop/).fill("3");
    await vscode.expectText(vscode.graph.locator(".panel"), /stall\.cpp:\d+[^]*initiation_interval\(4\)[^]*initiation_interval\(3\)/);
    await vscode.graph.getByRole("button", { name: "Size all pipes" }).click();
    await vscode.expectText(vscode.graph.locator(".panel"), /Bits in all pipes/);
    await vscode.expectText(vscode.graph.locator(".panel"), /iterations at II 3 \(set for this what-if\)/);

    await vscode.focusCode();
    await vscode.openExample("hang");
    await vscode.expectText(vscode.graph.locator(".outcome"), /hangs/);
    await stall.click();
    await vscode.expectText(vscode.graph.locator(".what-if-bar"), /→ 30,\d{3} cycles/);
  },

  async "writing to a header asks first if another design has it"(vscode) {
    const design = (name) => `#include "link.hpp"
int main() {
  sycl::queue q;
  q.single_task<class ${name}>([] { for (int i = 0; i < 1000; i++) Data::write(i); });
  q.single_task<class Sink>([] { for (int i = 0; i < 1000; i++) Data::read(); });
  q.wait();
}
`;
    await vscode.openFiles({
      "one.cpp": design("One"),
      "two.cpp": design("Two"),
      "link.hpp": "#include <sycl/sycl.hpp>\n#define DEPTH 64\nusing Data = sycl::ext::intel::pipe<class DataId, int, DEPTH>;\n",
    });
    await vscode.expectText(vscode.lenses, /One.*cycles/);
    await vscode.command("PipeLens: Size All Pipes");
    await vscode.expectText(vscode.graph.locator(".panel"), /link\.hpp is also part of two[^]*#define DEPTH 64/);
    await vscode.graph.getByRole("button", { name: "Write to source" }).click();
    const dialog = vscode.page.locator(".monaco-dialog-box");
    await vscode.expectText(dialog, /also part of two[^]*link\.hpp:2/);
    await dialog.getByRole("button", { name: "Write" }).click();
    await vscode.expectText(vscode.page.locator(".view-lines"), /#define.DEPTH.\d(?!\d)/);
  },

  async "a suggestion is in the view and the hover, and its quick fix gains what it says"(vscode) {
    await vscode.openFiles({
      "copy.cpp": `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  int *in = sycl::malloc_shared<int>(10000, q), *out = sycl::malloc_shared<int>(10000, q);
  q.single_task<class Copy>([=] {
    for (int i = 0; i < 10000; i++) out[i] = in[i];
  });
  q.wait();
}
`,
    });
    await vscode.expectText(vscode.lenses, /Copy.*\d{3},\d{3}.cycles/);
    await vscode.openGraph();
    await vscode.expectText(vscode.graph.locator(".panel"), /Suggestions[^]*as fast with \[\[intel::kernel_args_restrict/);
    await vscode.goTo("int i = 0");
    await vscode.expectHover(/Critical path[^]*global load[^]*Suggestions[^]*You must promise/);
    await vscode.quickFix(/kernel_args_restrict/);
    await vscode.expectText(vscode.lenses, /Copy.*≈.1\d,\d{3}.cycles/);
  },

  async "a quick fix makes the hang disappear"(vscode) {
    await vscode.openExample("hang");
    await vscode.openGraph();
    await vscode.expectText(vscode.graph.locator(".panel"), /Ring of waits[^]*Split waits for Subtract/);
    await vscode.squiggles("warning").first().waitFor();
    await vscode.goToProblem("deadlock-capacity");
    await vscode.quickFix(/Bypass/);
    await vscode.expectText(vscode.graph.locator(".outcome"), /^[\d,]+ cycles/);
    await vscode.graph.locator(".ring-list").waitFor(gone);
    await vscode.expectNoProblems("warning");
  },

  async "sizing all pipes is previewed, written and undone as one edit"(vscode) {
    const declared = /SamplesId, int, 8>[^]*BypassId, int, 8>[^]*MeansId, int, 2>/;
    await vscode.openExample("hang");
    await vscode.command("PipeLens: Size All Pipes");
    await vscode.expectText(vscode.graph.locator(".what-if-bar"), /no hang/);
    await vscode.expectCode(declared);

    await vscode.graph.getByRole("button", { name: "Write to source" }).click();
    await vscode.expectCode(/SamplesId, int, [1-7]>[^]*BypassId, int, \d\d+>/);
    await vscode.focusCode();
    await vscode.page.keyboard.press("ControlOrMeta+z");
    await vscode.expectCode(declared);
  },

  async "the status bar names a missing header, and switches the target"(vscode) {
    await vscode.openFiles({
      "main.cpp": `#include "board_sizes.hpp"\n${WITH_HEADER["main.cpp"]}`,
      "stages.hpp": WITH_HEADER["stages.hpp"],
      "pipelens.json": '{ "target": "emulator" }',
    });
    await vscode.expectText(vscode.statusItem, /emulator · .*1 missing header/);
    for (const [choice, target] of [
      ["FPGA_HARDWARE", "hardware"],
      ["Leave it", "emulator"],
    ]) {
      await vscode.statusItem.click();
      await vscode.expectText(vscode.picks, /board_sizes\.hpp/);
      await vscode.picks.filter({ hasText: "Target:" }).click();
      await vscode.picks.filter({ hasText: choice }).click();
      await vscode.expectText(vscode.statusItem, new RegExp(target));
    }
  },

  async "the status bar names the device, and leads to its settings"(vscode) {
    await vscode.openExample("stall");
    await vscode.expectText(vscode.statusItem, /Agilex 7 at 480 MHz/);
    await vscode.statusItem.click();
    await vscode.picks.filter({ hasText: "Device:" }).click();
    await vscode.expectText(vscode.page.locator(".settings-editor .setting-item-label"), /Board[^]*Device|Device[^]*Board/);
  },

  async "the program's arguments are saved for its folder, and shown"(vscode) {
    const main = WITH_HEADER["main.cpp"]
      .replace("main()", "main(int argc, char**)")
      .replace("q.wait()", "if (argc == 3) q.single_task([] {});\n  q.wait()");
    await vscode.openFiles({ "main.cpp": main, "stages.hpp": WITH_HEADER["stages.hpp"] });
    const saved = () => JSON.parse(readFileSync(path.join(vscode.workspace, ".vscode/settings.json"), "utf8"));
    for (const [typed, shown, words] of [
      ["--size 'a b'", /2 arguments/, ["--size", "a b"]],
      ["", /MHz\s*$/, undefined],
    ]) {
      await vscode.statusItem.click();
      await vscode.picks.filter({ hasText: "Arguments:" }).click();
      await vscode.answer(/Write them as on a command line/, typed);
      await vscode.expectText(vscode.statusItem, shown);
      await eventually(() => assert.deepEqual(saved()["pipelens.simulation.arguments"], words));
    }
  },

  async "the chosen design and the dataflow view outlast a reload"(vscode) {
    await vscode.openFiles({ ...WITH_HEADER, "other.cpp": WITH_HEADER["main.cpp"].replace("interval(2)", "interval(4)") });
    await vscode.expectCode(/stalls 50%/);
    await vscode.command("PipeLens: Choose Design");
    await vscode.picks.filter({ hasText: "other" }).click();
    await vscode.expectCode(/stalls 75%/);
    await vscode.openGraph();
    await vscode.reload();
    await vscode.expectText(vscode.graph.locator("h1"), /other/);
    await vscode.expectCode(/stalls 75%/);
  },

  async "an example keeps the user's edits unless they say otherwise"(vscode) {
    const open = async (answer) => {
      await vscode.command("PipeLens: Open an Example");
      await vscode.picks.filter({ hasText: "too shallow" }).click();
      if (answer) await vscode.page.getByRole("button", { name: answer }).click();
      await vscode.expectCode(/#include/);
    };
    await open();
    await vscode.focusCode();
    await vscode.type("// mine\n");
    await vscode.command("File: Save All");
    await vscode.page.locator(".tab.dirty").waitFor(gone);
    await vscode.closeAll();
    await open("Keep My Edits");
    await vscode.expectCode(/\/\/ mine/);
    await vscode.closeAll();
    await open("Start Afresh");
    await vscode.expectCode(/^(?![^]*mine)/);
  },

  async "the walkthrough ticks only the step that was taken"(vscode) {
    await vscode.command("Welcome: Open Walkthrough...");
    await vscode.picks.filter({ hasText: "PipeLens" }).click();
    const step = (id) => vscode.page.locator(`.getting-started-step[data-step-id$="#${id}"]`);
    await step("receiver").click();
    await step("receiver").getByText("Open the example").click();
    await step("receiver").locator(".codicon.complete").waitFor();
    assert.equal(await step("host-pipe").locator(".codicon.complete").count(), 0);
  },

  async "the example on input follows its arguments, and offers the cure for a missing file"(vscode) {
    const giveArguments = async (typed) => {
      await vscode.command("PipeLens: Set Program Arguments");
      await vscode.answer(/Write them as on a command line/, typed);
    };
    await vscode.command("PipeLens: Open an Example");
    await vscode.picks.filter({ hasText: "depends on its data" }).click();
    await vscode.expectText(vscode.statusItem, /1 input file/);
    await giveArguments("smooth.txt");
    await vscode.expectCode(/Runs::write.*stalls 9\d%/);
    await giveArguments("absent.txt");
    await vscode.expectText(vscode.statusItem, /assumption/);
    await vscode.statusItem.click();
    await vscode.expectText(vscode.picks, /Choose the folder that the program runs in.*absent\.txt/);
  },

  async "an assumption offers its comment, and once settled no longer counts"(vscode) {
    const main = WITH_HEADER["main.cpp"]
      .replace("int main() {", "int Measure();\nint main() {\n  int words = Measure();")
      .replace(
        "q.wait()",
        "q.single_task([=] { for (int i = 0; i < words; i++) sycl::ext::intel::pipe<class ExtraId, int, 4>::write(i); });\n  q.single_task([=] { for (int i = 0; i < words; i++) sycl::ext::intel::pipe<ExtraId, int, 4>::read(); });\n  q.wait()",
      )
      .replace("using Data", "class ExtraId;\nusing Data");
    await vscode.openFiles({ "main.cpp": main, "stages.hpp": WITH_HEADER["stages.hpp"] });
    await vscode.expectText(vscode.statusItem, /1 assumption/);
    await vscode.statusItem.click();
    await vscode.picks.filter({ hasText: "Insert // pipelens: assume" }).click();
    await vscode.expectCode(/assume words = \d+/);
    await vscode.type("77");
    await vscode.expectCode(/77 iterations/);
    await vscode.expectText(vscode.statusItem, /MHz\s*$/);
  },

  async "the walkthrough's examples open from the installed extension"(vscode) {
    await vscode.command("PipeLens: Open an Example");
    await vscode.picks.filter({ hasText: "without a fence" }).click();
    await vscode.squiggles("warning").first().waitFor();
    await vscode.goToProblem("fence-missing");
    await vscode.expectHover(/fence-missing/);
  },
};
