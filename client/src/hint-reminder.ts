// VS Code listens for changes of inlay hints only once every extension has answered its first request for a file. Results that
// come while clangd is still parsing would go unheard, and the old figures would stay until the next edit.

const PAUSE_MS = 1000;
/** With inlay hints switched off, the editor never asks. */
const MOST_REMINDERS = 120;

/** Repeats that a document's hints have changed, until the editor asks for them. */
export class HintReminder {
  private readonly timers = new Map<string, NodeJS.Timeout>();

  /** `remind` returns false if no editor shows the document. One that shows it later asks by itself. */
  constructor(private readonly remind: (uri: string) => boolean) {}

  changed(uri: string): void {
    this.asked(uri);
    let left = MOST_REMINDERS;
    const timer = setInterval(() => {
      if (left-- === 0 || !this.remind(uri)) this.asked(uri);
    }, PAUSE_MS);
    this.timers.set(uri, timer);
  }

  asked(uri: string): void {
    clearInterval(this.timers.get(uri));
    this.timers.delete(uri);
  }

  dispose(): void {
    for (const uri of this.timers.keys()) this.asked(uri);
  }
}
