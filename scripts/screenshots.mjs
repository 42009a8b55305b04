// npm run screenshots: makes the pictures in docs/images, from the packaged extension in a real VS Code.
import path from "node:path";
import { ROOT, script } from "./lib/run.mjs";
import { packageExtension } from "./lib/vsix.mjs";

/** Long enough for fades and flashes to end. */
const SETTLE_MS = 1500;

/** Each leaves the editor as its picture shows it. */
const PICTURES = {
  async editor(vscode) {
    await vscode.page.setViewportSize({ width: 1000, height: 920 });
    await vscode.openExample("stall");
    await vscode.expectCode(/stalls 75%/);
    await vscode.goTo("int level = 0;");
    // An illegal connection would stop the simulation, and take the figures out of the picture.
    await vscode.type("sycl::atomic_fence(sycl::memory_order::acquire, sycl::memory_scope::system);\n");
    await vscode.squiggles("error").first().waitFor();
    await vscode.expectText(vscode.lenses, /Denoise.*cycles/);
    await vscode.goTo("Pixels = pipe");
    await vscode.expectHover(/occupancy[^]*bottleneck/i);
  },

  async graph(vscode) {
    await vscode.page.setViewportSize({ width: 1700, height: 950 });
    await vscode.openExample("receiver");
    await vscode.openGraph();
    await vscode.graphItem("Pipe Beam").click();
    await vscode.expectText(vscode.graph.locator("dl"), /for full throughput/);
  },

  async hang(vscode) {
    await vscode.chooseTheme("Light Modern");
    await vscode.page.setViewportSize({ width: 1500, height: 900 });
    await vscode.openExample("hang");
    await vscode.openGraph();
    await vscode.graph.locator("header").hover();
    await vscode.expectCode(/hangs here/);
  },
};

await script(async () => {
  const vsix = packageExtension();
  const { withEditor } = await import("./editor/session.mjs");
  const settings = { "workbench.activityBar.location": "hidden", "editor.lightbulb.enabled": "off", "editor.occurrencesHighlight": "off" };
  await withEditor({ extensions: [vsix], settings, window: { width: 1200, height: 900, scale: 1.5 } }, async (vscode) => {
    for (const [name, arrange] of Object.entries(PICTURES)) {
      await arrange(vscode);
      await vscode.page.waitForTimeout(SETTLE_MS);
      await vscode.page.locator(".part.editor").screenshot({ path: path.join(ROOT, "docs", "images", `${name}.png`) });
      await vscode.closeAll();
    }
  });
});
