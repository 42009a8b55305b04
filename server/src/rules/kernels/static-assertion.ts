import { kernelExample } from "../attributes/examples";
import { defineRule } from "../rule";
import { refusalsFor } from "./refusals";

const WRAP = `template <int Size> int Wrap(int index) {
  static_assert((Size & (Size - 1)) == 0, "Size must be a power of two");
  return index & (Size - 1);
}`;

export const staticAssertion = defineRule({
  id: "static-assertion",
  severity: "error",
  stage: "static",
  restsOnNesting: true,
  summary: "A `static_assert` is false.",
  why:
    "Designs guard their parameters with assertions, so a value that breaks one gives figures for hardware that cannot be built. " +
    "Each instance of a template is checked. An assertion is left alone if it rests on an unknown, on a missing header or flag, " +
    "or on the size or traits of a library class that PipeLens only models.",
  bad: kernelExample("data[Wrap<100>(data[0])] = 1;", WRAP),
  good: kernelExample("data[Wrap<128>(data[0])] = 1;", WRAP),
  check: (context) => refusalsFor(context, "static-assertion"),
});
