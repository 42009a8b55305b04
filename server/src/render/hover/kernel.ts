import type { Design, Kernel, Suggestion } from "../../report/report";
import { code, list, paragraphs, prose, wholeCode } from "./markdown";

const MOST_SHOWN = 4;

/** For those of `names` that are short for a longer one. */
export function wholeNames(kernels: Kernel[], names: string[]): string {
  const named = kernels.filter(({ name }) => names.includes(name));
  return paragraphs(...named.map(({ name, fullName }) => fullName && `${code(name)} is ${wholeCode(fullName)}`));
}

/** The largest gain first. A rewrite shows its shape. */
export function suggestionsHover(suggestions: Suggestion[]): string {
  const rest = suggestions.length - MOST_SHOWN;
  const shown = suggestions.slice(0, MOST_SHOWN);
  const example = shown.find((suggestion) => suggestion.example)?.example;
  return paragraphs(
    shown.length > 0 && "**Suggestions**, each from a run with the change:",
    list([...shown.map(({ message }) => prose(message)), rest > 0 && `${rest} more are in the dataflow view.`]),
    example && `\`\`\`cpp\n${example}\n\`\`\``,
  );
}

/** At a launch. Empty if there is nothing to say that its code lens does not. */
export function kernelHover({ suggestions = [] }: Design, kernels: Kernel[]): string {
  const names = kernels.map(({ name }) => name);
  return paragraphs(
    wholeNames(kernels, names.slice(0, MOST_SHOWN)),
    suggestionsHover(suggestions.filter(({ kernel }) => names.includes(kernel))),
  );
}
