// The `budgets` of a project file.
import { listed } from "../base/english";
import type { TextRange } from "../base/offsets";
import { closestWord } from "../base/spelling";
import type { Node } from "./json";

type Subject = "design" | "kernel" | "loop" | "pipe";

interface LimitRule {
  subjects: Subject[];
  expected: string;
  allows(value: number): boolean;
}

const COUNT = { expected: "a whole number from 1", allows: (value: number): boolean => Number.isSafeInteger(value) && value >= 1 };
const SHARE: LimitRule = {
  subjects: ["pipe"],
  expected: "a share from 0 to 1, such as 0.1 for 10%",
  allows: (value) => value >= 0 && value <= 1,
};
const RATE: LimitRule = { subjects: ["pipe"], expected: "a number above 0", allows: (value) => value > 0 && Number.isFinite(value) };

const LIMITS = {
  maxCycles: { ...COUNT, subjects: ["design", "kernel"] },
  maxII: { ...COUNT, subjects: ["design", "kernel", "loop"] },
  maxStall: SHARE,
  maxWriterStall: SHARE,
  maxReaderStall: SHARE,
  minWordsPerCycle: RATE,
  minBytesPerSecond: RATE,
} satisfies Record<string, LimitRule>;

const SELECTORS = ["kernel", "loop", "pipe"] as const;

export type Limit = keyof typeof LIMITS;

export const BUDGET_KEYS: string[] = [...SELECTORS, ...Object.keys(LIMITS)];

/** One limit. In the name of a kernel or a pipe, `*` stands for any text. */
export interface Budget {
  kernel?: string;
  /** Text on the line of the loop's head, or `FILE:LINE`. */
  loop?: string;
  pipe?: string;
  limit: Limit;
  value: number;
  /** Of the limit, in the project file. */
  span: TextRange;
}

/** `reason` is followed by "was ignored". */
type Reject = (node: Node, reason: string) => undefined;

function readBudget(node: Node, file: string, reject: Reject): Budget[] | undefined {
  if (node.type !== "object") return reject(node, 'a budget is an object such as { "maxCycles": 50000 }, so this one');
  const selectors: Pick<Budget, "kernel" | "loop" | "pipe"> = {};
  const limits: { limit: Limit; member: Node; value: Node }[] = [];
  for (const member of node.children ?? []) {
    const [key, value = key] = member.children ?? [];
    const selector = SELECTORS.find((name) => name === key.value);
    if (selector) {
      if (value.type !== "string" || value.value === "") return reject(value, `a budget's ${selector} must be a string, so the budget`);
      selectors[selector] = value.value;
    } else if (Object.hasOwn(LIMITS, key.value)) {
      limits.push({ limit: key.value, member, value });
    } else {
      const closest = closestWord(key.value, BUDGET_KEYS);
      const hint = closest ? `did you mean ${closest}?` : `it may have ${listed(BUDGET_KEYS)}`;
      return reject(key, `a budget has no "${key.value}" (${hint}), so the budget`);
    }
  }
  const subject = (["pipe", "loop", "kernel"] as const).find((name) => name in selectors) ?? "design";
  if (subject === "pipe" && Object.keys(selectors).length > 1)
    return reject(node, "a budget is for a pipe or for kernels and loops, so this one");
  if (limits.length === 0) return reject(node, `a budget needs one of ${Object.keys(LIMITS).join(", ")}, so this one`);
  for (const { limit, member, value } of limits) {
    const { subjects, expected, allows }: LimitRule = LIMITS[limit];
    if (!subjects.includes(subject)) return reject(member, `${limit} is for a ${listed(subjects, "or")}, not a ${subject}, so the budget`);
    if (value.type !== "number" || !allows(value.value)) return reject(value, `${limit} must be ${expected}, so the budget`);
  }
  return limits.map(({ limit, member, value }) => ({
    ...selectors,
    limit,
    value: value.value,
    span: { file, start: member.offset, end: member.offset + member.length },
  }));
}

export function readBudgets(node: Node, file: string, reject: Reject): Budget[] {
  if (node.type !== "array") return reject(node, 'budgets must be a list such as [{ "maxCycles": 50000 }], so it') ?? [];
  return (node.children ?? []).flatMap((child) => readBudget(child, file, reject) ?? []);
}
