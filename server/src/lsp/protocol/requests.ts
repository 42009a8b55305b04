// Answers the editor's questions from the last report, on the main thread.
import {
  CodeActionKind,
  type Connection,
  ErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextDocuments,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { editsFor, faultInChanges } from "../../report/changes";
import {
  type ChangesParams,
  CHOOSE_DESIGN_NOTIFICATION,
  type ChooseDesignParams,
  EDITS_REQUEST,
  WHAT_IF_REQUEST,
} from "../../report/protocol";
import { codeActionsIn } from "../features/code-actions";
import { CodeLenses } from "../features/code-lenses";
import { COMPLETION_TRIGGERS, completionsAt } from "../features/completion";
import { attributeHoverAt, hoverAt } from "../features/hover";
import { inlayHintsIn } from "../features/inlay-hints";
import { referencesAt } from "../features/references";
import { keyOf, phaseOf } from "../state/live-state";
import { pathOf } from "./locations";
import type { EditorSession, Patience } from "../session";

export const FEATURE_CAPABILITIES: ServerCapabilities = {
  hoverProvider: true,
  referencesProvider: true,
  inlayHintProvider: true,
  codeLensProvider: {},
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  completionProvider: { triggerCharacters: COMPLETION_TRIGGERS },
};

/** The user asked, and waits for the answer. */
const ASKED: Patience = { until: "checked", ms: 10_000 };
/** An editor shows its old figures until it has the answer: long enough to spare a small design the flicker, and no longer. */
const SHOWN: Patience = { until: "simulated", ms: 250 };
/** For an editor that cannot be told to ask again. */
const SHOWN_ONCE: Patience = { until: "simulated", ms: 10_000 };

export function answerFeatures(connection: Connection, session: EditorSession, documents: TextDocuments<TextDocument>): void {
  const lenses = new CodeLenses();
  const syclDocument = (uri: string): TextDocument | undefined => {
    const open = session.fileOf(uri);
    return open && phaseOf(open) !== "idle" ? documents.get(uri) : undefined;
  };

  connection.onHover(async ({ textDocument: { uri }, position }) => {
    const document = syclDocument(uri);
    const ofAttribute = document && attributeHoverAt(document, position);
    if (ofAttribute) return ofAttribute;
    const view = await session.awaitView(uri, ASKED);
    return view && hoverAt(view, position);
  });
  connection.onReferences(async ({ textDocument: { uri }, position, context }) => {
    const view = await session.awaitView(uri, ASKED);
    return view && referencesAt(view, position, context?.includeDeclaration ?? false);
  });
  connection.onCodeAction(async ({ textDocument: { uri }, range }) => {
    const view = await session.awaitView(uri, ASKED);
    return view && codeActionsIn(view, range, session.capabilities.workspace?.workspaceEdit?.documentChanges ?? false);
  });
  connection.onCompletion(({ textDocument: { uri }, position }) => {
    const document = syclDocument(uri);
    return (
      document && completionsAt(document, position, session.capabilities.textDocument?.completion?.completionItem?.snippetSupport ?? false)
    );
  });
  connection.languages.inlayHint.on(async ({ textDocument: { uri }, range }) => {
    const view = await session.awaitView(uri, session.capabilities.workspace?.inlayHint?.refreshSupport ? SHOWN : SHOWN_ONCE);
    return view ? inlayHintsIn(view, range, session.settings.hints) : [];
  });
  connection.onCodeLens(async ({ textDocument: { uri } }) => {
    if (!session.settings.hints.kernelLens) return [];
    const view = await session.awaitView(uri, session.capabilities.workspace?.codeLens?.refreshSupport ? SHOWN : SHOWN_ONCE);
    const document = syclDocument(uri);
    return view ? lenses.of(view) : document ? lenses.placeholders(document) : [];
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
    return (await session.scheduler.tryChanges(session.fileOf(uri)!.design!, changes)) ?? null;
  });
  connection.onRequest(EDITS_REQUEST, async ({ uri, changes }: ChangesParams) => {
    const view = await session.awaitView(uri, ASKED);
    return view ? editsFor(view.design, changes) : { edits: [], skipped: ["The text has no current analysis."] };
  });
}
