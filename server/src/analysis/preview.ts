// A header's own findings, before its whole design is analysed. The work is kept, so the whole takes little longer for it.
import type { Checkpoint } from "../base/cancellation";
import { buildDesign } from "../design/build";
import type { ProgramSpec } from "../project/model";
import { describeVerdicts } from "../report/diagnostics";
import { Locator } from "../report/places";
import type { Diagnostic } from "../report/report";
import { Judge, judgeProblems } from "../rules/judge";
import { LOCAL_RULES } from "../rules/registry";
import type { Session } from "./design-analysis";
import { Faults } from "./faults";
import type { AnalysisOptions } from "./options";

/** A fault of PipeLens' own is left for the whole analysis to tell. */
export function previewOf(
  session: Session,
  spec: ProgramSpec,
  options: AnalysisOptions,
  file: string,
  checkpoint: Checkpoint,
): Diagnostic[] {
  const faults = new Faults(spec.entry, session.onFault);
  const { program, problems, texts } = session.frontEnd.compile(spec, session.files, faults, checkpoint, session.kept, file);
  const textOf = (path: string): string => texts.get(path) ?? session.files.textOf(path) ?? "";
  const levels = { ...spec.settings.rules, ...options.rules };
  const verdicts = faults.attempt("The preview", () => {
    if (!program) return judgeProblems(problems, levels);
    const design = { ...buildDesign(program, checkpoint, session.kept?.hardware), complete: false };
    const judge = new Judge(design, { rules: LOCAL_RULES, levels, textOf }, (rule, work) => void faults.attempt(rule.id, work));
    return [...judge.statics, ...judge.notes([]).filter(({ at }) => problems.some(({ span }) => span === at))];
  });
  return describeVerdicts(verdicts ?? [], new Locator(spec.entry, textOf)).filter((diagnostic) => diagnostic.file === file);
}
