// The editor that holds the view. A report in a browser has none.
import type { FromView, ToView } from "./messages";

export interface Editor {
  send(message: FromView): void;
  /** Returns a function that stops listening. */
  listen(listener: (message: ToView) => void): () => void;
}

declare const acquireVsCodeApi: (() => { postMessage(message: FromView): void }) | undefined;

function connect(): Editor | undefined {
  if (typeof acquireVsCodeApi !== "function") return undefined;
  const api = acquireVsCodeApi();
  return {
    send: (message) => api.postMessage(message),
    listen(listener) {
      const handler = (event: MessageEvent<ToView>): void => listener(event.data);
      window.addEventListener("message", handler);
      return () => window.removeEventListener("message", handler);
    },
  };
}

export const editor = connect();
