import { chromium } from "playwright-core";
import { findProgram } from "../lib/run.mjs";
import { requirePrograms } from "../lib/system-packages.mjs";

/** The system's Chromium, headless, and kept to this machine. */
export function launchChromium() {
  const find = () => findProgram("chromium", "chromium-browser", "google-chrome");
  if (!find()) requirePrograms("chromium");
  return chromium.launch({ executablePath: find(), args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
}
