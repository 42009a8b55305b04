// npm run package: makes the .vsix.
import { script } from "./lib/run.mjs";
import { packageExtension } from "./lib/vsix.mjs";

await script(packageExtension);
