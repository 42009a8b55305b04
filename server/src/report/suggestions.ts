import type { Suggestions } from "../simulate/advice/cures/model";
import type { Locator } from "./places";
import type { Design, Suggestion } from "./report";

function times(speedUp: number): string {
  return `${speedUp >= 10 ? Math.round(speedUp) : speedUp.toFixed(speedUp >= 2 ? 1 : 2)}×`;
}

function describeFound({ found }: Suggestions, locator: Locator): Suggestion[] {
  return found.map(({ kind, kernel, at, what, advice, speedUp, edits, example }) => ({
    ...locator.place(at),
    kind,
    kernel: kernel.name,
    message: `${kernel.name} would be ${times(speedUp)} as fast with ${what}. ${advice}`,
    speedUp: Math.round(speedUp * 100) / 100,
    example,
    fixes: edits && [
      {
        title: `Use ${what.replaceAll("`", "")}: ${kernel.name} would be ${times(speedUp)} as fast`,
        edits: edits.map(({ span, text }) => ({ ...locator.place(span), text })),
      },
    ],
  }));
}

export function describeSuggestions(
  suggestions: Suggestions | undefined,
  locator: Locator,
): Pick<Design, "suggestions" | "suggestionsCapped"> {
  return suggestions ? { suggestions: describeFound(suggestions, locator), suggestionsCapped: suggestions.capped || undefined } : {};
}
