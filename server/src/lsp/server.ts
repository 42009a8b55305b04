import { TextDocument } from "vscode-languageserver-textdocument";
import { createConnection, DidChangeWatchedFilesNotification, TextDocuments, TextDocumentSyncKind } from "vscode-languageserver/node";
import { VERSION } from "../worker/installation";
import { pathOf } from "./protocol/locations";
import { answerFeatures, answerViewRequests, FEATURE_CAPABILITIES } from "./protocol/requests";
import { EditorSession } from "./session";

const WATCHED_FILES = [
  "**/*.{c,cc,cpp,cxx,h,hh,hpp,hxx,inc,inl,ipp,tpp,cmake}",
  "**/{CMakeLists.txt,Makefile,makefile,GNUmakefile,Makefile.fpga,compile_commands.json,pipelens.json}",
];

function foldersOf(uris: (string | null | undefined)[]): string[] {
  return uris.flatMap((uri) => (uri?.startsWith("file:") ? pathOf(uri) : []));
}

/** Serves one editor on standard input and output, until it leaves. */
export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const session = new EditorSession(connection);
  session.worker.start();

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    session.capabilities = capabilities;
    session.roots = foldersOf(workspaceFolders?.map(({ uri }) => uri) ?? [rootUri]);
    session.configure(initializationOptions);
    return {
      serverInfo: { name: "pipelens", version: VERSION },
      capabilities: {
        ...FEATURE_CAPABILITIES,
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });
  connection.onInitialized(() => {
    const { didChangeWatchedFiles, workspaceFolders } = session.capabilities.workspace ?? {};
    if (didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = WATCHED_FILES.map((globPattern) => ({ globPattern }));
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
    }
    if (!workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = foldersOf(removed.map(({ uri }) => uri));
      session.setRoots([...session.roots.filter((root) => !gone.includes(root)), ...foldersOf(added.map(({ uri }) => uri))]);
    });
  });
  connection.onDidChangeConfiguration(async ({ settings }) => {
    // Some editors only say that something changed.
    const sent = settings && Object.keys(settings).length > 0;
    const fetched =
      !sent && session.capabilities.workspace?.configuration && connection.workspace.getConfiguration("pipelens").catch(() => undefined);
    const given: unknown = sent ? settings : await fetched;
    if (given) session.configure(given);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => session.disk.notice(pathOf(uri))));
  documents.onDidChangeContent(({ document }) => session.update(document));
  documents.onDidClose(({ document }) => session.close(document));

  answerFeatures(connection, session, documents);
  answerViewRequests(connection, session);
  documents.listen(connection);
  connection.listen();
}
