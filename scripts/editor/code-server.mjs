// VS Code as code-server on loopback, shown in Chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { node } from "../lib/run.mjs";
import { launchChromium } from "./chromium.mjs";
import { installCodeServer } from "./code-server-install.mjs";

const START_MS = 120_000;

export async function launchCodeServer({ extensions, profile, workspace, window, onClose }) {
  const code = [installCodeServer(), "--config", path.join(profile.root, "config.yaml"), ...profile.args];
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  // Inside VS Code's terminal, code-server would hand over to that window; and PORT would override the address.
  for (const name of ["VSCODE_IPC_HOOK_CLI", "PORT", "CODE_SERVER_HOST"]) delete env[name];
  for (const vsix of extensions) node([...code, "--install-extension", vsix], { env });

  const options = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  // It leads its own process group, so that its extension host and the language server end with it.
  const server = spawn(process.execPath, [...code, ...options], { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(server, "exit");
  onClose(() => {
    if (server.exitCode === null && server.signalCode === null) process.kill(-server.pid, "SIGKILL");
    return exited;
  });
  const address = await listeningAddress(server);

  const browser = await launchChromium();
  onClose(() => browser.close());
  const page = await browser.newPage({ viewport: window, deviceScaleFactor: window.scale });
  await page.goto(`${address}?folder=${encodeURIComponent(workspace)}`, { timeout: START_MS });
  return page;
}

function listeningAddress(server) {
  return new Promise((resolve, reject) => {
    let output = "";
    const fail = () => reject(new Error(`code-server did not start:\n${output}`));
    const read = (chunk) => {
      output += chunk;
      const address = output.match(/listening on (http:\/\/127\.0\.0\.1:\d+\/)/)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("exit", fail);
    setTimeout(fail, START_MS).unref();
  });
}
