import { TextDocument } from "vscode-languageserver-textdocument";
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { VERSION } from "../worker/installation";
import { connect } from "./protocol/lifecycle";
import { pathOf } from "./protocol/locations";
import { answerFeatures, answerViewRequests, featureCapabilities } from "./protocol/requests";
import { SettingsSource } from "./protocol/settings-source";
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
  const connection = connect();
  const documents = new TextDocuments(TextDocument);
  const session = new EditorSession(connection);
  const settings = new SettingsSource(connection, session);
  session.worker.start();

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    session.capabilities = capabilities;
    session.roots = foldersOf(workspaceFolders?.map(({ uri }) => uri) ?? [rootUri]);
    settings.initialize(initializationOptions);
    return {
      serverInfo: { name: "pipelens", version: VERSION },
      capabilities: {
        ...featureCapabilities(capabilities),
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });
  connection.onInitialized(() => {
    const { didChangeConfiguration, didChangeWatchedFiles, workspaceFolders } = session.capabilities.workspace ?? {};
    if (didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = WATCHED_FILES.map((globPattern) => ({ globPattern }));
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
    }
    settings.ask();
    if (didChangeConfiguration?.dynamicRegistration)
      connection.client.register(DidChangeConfigurationNotification.type).catch(() => undefined);
    if (!workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = foldersOf(removed.map(({ uri }) => uri));
      session.setRoots([...session.roots.filter((root) => !gone.includes(root)), ...foldersOf(added.map(({ uri }) => uri))]);
      settings.ask();
    });
  });
  connection.onDidChangeConfiguration((change) => settings.changed(change?.settings));
  connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => session.disk.notice(pathOf(uri))));
  documents.onDidChangeContent(({ document }) => session.update(document));
  documents.onDidClose(({ document }) => session.close(document));

  answerFeatures(connection, session, documents);
  answerViewRequests(connection, session);
  documents.listen(connection);
  connection.listen();
}
