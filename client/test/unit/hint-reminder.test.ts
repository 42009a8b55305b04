import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { HintReminder } from "../../src/hint-reminder";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function afterChange({ isShown }) {
  const remind = vi.fn(() => isShown);
  const reminder = new HintReminder(remind);
  reminder.changed("main.cpp");
  return { remind, reminder };
}

test("an editor that asks at once is not reminded", () => {
  const { remind, reminder } = afterChange({ isShown: true });
  reminder.asked("main.cpp");
  vi.runAllTimers();
  expect(remind).not.toHaveBeenCalled();
});

test("an editor that missed the change is reminded until it asks for that document", () => {
  const { remind, reminder } = afterChange({ isShown: true });
  reminder.asked("other.cpp");
  vi.advanceTimersByTime(3000);
  reminder.asked("main.cpp");
  vi.runAllTimers();
  expect(remind).toHaveBeenCalledTimes(3);
});

test.each([true, false])("reminders end although the editor never asks (shown: %s)", (isShown) => {
  const { remind } = afterChange({ isShown });
  vi.runAllTimers();
  expect(remind).toHaveBeenCalledTimes(isShown ? 120 : 1);
});
