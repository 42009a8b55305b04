// The protocol allows requests only between `initialize` and `shutdown`. The library leaves that to the server.
import {
  type Connection,
  createConnection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  type ResponseMessage,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";

type Stage = "new" | "serving" | "shut down";

function refusalOf(method: string, stage: Stage): ResponseMessage["error"] {
  if (stage === "shut down") return { code: ErrorCodes.InvalidRequest, message: `${method} came after shutdown.` };
  if (stage === "serving")
    return method === "initialize" ? { code: ErrorCodes.InvalidRequest, message: "initialize came twice." } : undefined;
  return method === "initialize" ? undefined : { code: ErrorCodes.ServerNotInitialized, message: `${method} came before initialize.` };
}

/** On standard input and output. Outside that time, a request gets an error, and every notification but `exit` is dropped. */
export function connect(): Connection {
  const writer = new StreamMessageWriter(process.stdout);
  let stage: Stage = "new";
  const handleMessage: MessageStrategy["handleMessage"] = (message, next) => {
    if (Message.isNotification(message) && stage !== "serving" && message.method !== "exit") return undefined;
    if (!Message.isRequest(message)) return next(message);
    const refusal: ResponseMessage = { jsonrpc: "2.0", id: message.id, error: refusalOf(message.method, stage) };
    if (refusal.error) return writer.write(refusal);
    stage = message.method === "shutdown" ? "shut down" : "serving";
    return next(message);
  };
  for (const event of ["end", "close"]) process.stdin.on(event, () => process.exit(stage === "shut down" ? 0 : 1));
  return createConnection(new StreamMessageReader(process.stdin), writer, { messageStrategy: { handleMessage } });
}
