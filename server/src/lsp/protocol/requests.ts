// Answers the editor's questions from the last report, on the main thread.
import {
  type ClientCapabilities,
  CodeActionKind,
  type Connection,
  ErrorCodes,
  type MarkupContent,
  MessageType,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocuments,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { faultInChanges, type Writing } from "../../report/changes";
import {
  type ChangesParams,
  CHOOSE_DESIGN_NOTIFICATION,
  type ChooseDesignParams,
  DESCRIBE_KERNEL_COMMAND,
  EDITS_REQUEST,
  type ExperimentalCapabilities,
  SHOW_GRAPH_COMMAND,
  WHAT_IF_REQUEST,
} from "../../report/protocol";
import { codeActionsIn } from "../features/code-actions";
import { CodeLenses, describeKernel } from "../features/code-lenses";
import { COMPLETION_TRIGGERS, completionsAt } from "../features/completion";
import { attributeHoverAt, hoverAt } from "../features/hover";
import { inlayHintsIn } from "../features/inlay-hints";
import { inFormat } from "../features/markup";
import { pipeCallHoverAt } from "../features/pipe-call-forms";
import { referencesAt } from "../features/references";
import { keyOf, phaseOf } from "../state/live-state";
import { pathOf } from "./locations";
import type { EditorSession, Patience } from "../session";

const FEATURE_CAPABILITIES: ServerCapabilities = {
  hoverProvider: true,
  referencesProvider: true,
  inlayHintProvider: true,
  codeLensProvider: {},
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  completionProvider: { triggerCharacters: COMPLETION_TRIGGERS },
};

function lensCommandOf({ experimental }: ClientCapabilities): string {
  const commands: unknown = (experimental as ExperimentalCapabilities | undefined)?.commands?.commands;
  return Array.isArray(commands) && commands.includes(SHOW_GRAPH_COMMAND) ? SHOW_GRAPH_COMMAND : DESCRIBE_KERNEL_COMMAND;
}

export function featureCapabilities(client: ClientCapabilities): ServerCapabilities {
  const commands = [DESCRIBE_KERNEL_COMMAND].filter((command) => command === lensCommandOf(client));
  return { ...FEATURE_CAPABILITIES, ...(commands.length > 0 && { executeCommandProvider: { commands } }) };
}

/** `only` may name a kind, or one that holds it. */
function isWanted(kind: string, only: string[] | undefined): boolean {
  return !only?.length || only.some((wanted) => wanted === "" || `${kind}.`.startsWith(`${wanted}.`));
}

/** The user asked, and waits for the answer. */
const ASKED: Patience = { until: "checked", ms: 10_000 };
/** An editor shows its old figures until it has the answer: long enough to spare a small design the flicker, and no longer. */
const SHOWN: Patience = { until: "simulated", ms: 250 };
/** For an editor that cannot be told to ask again. */
const SHOWN_ONCE: Patience = { until: "simulated", ms: 10_000 };

export function answerFeatures(connection: Connection, session: EditorSession, documents: TextDocuments<TextDocument>): void {
  const lenses = new CodeLenses(() => lensCommandOf(session.capabilities));
  const syclDocument = (uri: string): TextDocument | undefined => {
    const open = session.fileOf(uri);
    return open && phaseOf(open) !== "idle" ? documents.get(uri) : undefined;
  };

  connection.onHover(async ({ textDocument: { uri }, position }) => {
    const document = syclDocument(uri);
    const ofAttribute = document && attributeHoverAt(document, position);
    const view = ofAttribute ? undefined : await session.awaitView(uri, ASKED);
    const open = documents.get(uri);
    const hover = ofAttribute ?? (view && hoverAt(view, position)) ?? (open && pipeCallHoverAt(open, position, view));
    return (
      hover && { ...hover, contents: inFormat(hover.contents as MarkupContent, session.capabilities.textDocument?.hover?.contentFormat) }
    );
  });
  connection.onReferences(async ({ textDocument: { uri }, position, context }) => {
    const view = await session.awaitView(uri, ASKED);
    return view && referencesAt(view, position, context?.includeDeclaration ?? false);
  });
  connection.onCodeAction(async ({ textDocument: { uri }, range, context }) => {
    const view = await session.awaitView(uri, ASKED);
    const actions = view && codeActionsIn(view, range, session.capabilities.workspace?.workspaceEdit?.documentChanges ?? false);
    return actions?.filter(({ kind = "" }) => isWanted(kind, context?.only));
  });
  connection.onCompletion(({ textDocument: { uri }, position }) => {
    const document = syclDocument(uri);
    const { snippetSupport = false, documentationFormat } = session.capabilities.textDocument?.completion?.completionItem ?? {};
    const items = document && completionsAt(document, position, snippetSupport);
    return items?.map((item) => ({ ...item, documentation: inFormat(item.documentation as MarkupContent, documentationFormat) }));
  });
  connection.languages.inlayHint.on(async ({ textDocument: { uri }, range }) => {
    const view = await session.awaitView(uri, session.capabilities.workspace?.inlayHint?.refreshSupport ? SHOWN : SHOWN_ONCE);
    return view ? inlayHintsIn(view, range, session.hintsFor(uri)) : [];
  });
  connection.onCodeLens(async ({ textDocument: { uri } }) => {
    if (!session.hintsFor(uri).kernelLens) return [];
    const view = await session.awaitView(uri, session.capabilities.workspace?.codeLens?.refreshSupport ? SHOWN : SHOWN_ONCE);
    const document = syclDocument(uri);
    return view ? lenses.of(view) : document ? lenses.placeholders(document) : [];
  });
  connection.onExecuteCommand(async ({ command, arguments: [uri, kernel] = [] }) => {
    if (command !== DESCRIBE_KERNEL_COMMAND || typeof uri !== "string" || typeof kernel !== "string")
      return new ResponseError(
        ErrorCodes.InvalidParams,
        `The only command is ${DESCRIBE_KERNEL_COMMAND}, which takes a URI and a kernel's name.`,
      );
    const message = describeKernel((await session.awaitView(uri, SHOWN_ONCE))?.design, kernel);
    await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
    return null;
  });
}

/** The messages of report/protocol.ts. */
export function answerViewRequests(connection: Connection, session: EditorSession): void {
  connection.onNotification(CHOOSE_DESIGN_NOTIFICATION, (choice: ChooseDesignParams) => {
    session.change(() => session.state.choose(pathOf(choice.uri), keyOf(choice)));
  });
  connection.onRequest(WHAT_IF_REQUEST, async ({ uri, changes }: ChangesParams) => {
    const view = await session.awaitView(uri, ASKED);
    if (!view) return null;
    const fault = faultInChanges(view.design, changes);
    if (fault) return new ResponseError(ErrorCodes.InvalidParams, fault);
    return (await session.scheduler.tryChanges("whatIf", session.fileOf(uri)!.design!, changes)) ?? null;
  });
  connection.onRequest(EDITS_REQUEST, async ({ uri, changes }: ChangesParams): Promise<Writing> => {
    const view = await session.awaitView(uri, ASKED);
    const fault = view && faultInChanges(view.design, changes);
    const writing = view && !fault ? await session.scheduler.tryChanges("write", session.fileOf(uri)!.design!, changes) : undefined;
    return writing ?? { edits: [], previews: [], warnings: [], skipped: [fault ?? "The text has no current analysis."] };
  });
}
