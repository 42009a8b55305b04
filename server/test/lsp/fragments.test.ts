import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { pipeCallHoverAt } from "../../src/lsp/features/pipe-call-forms";

function hover(text) {
  const document = TextDocument.create("file:///fragment.cpp", "cpp", 1, text);
  return pipeCallHoverAt(document, document.positionAt(text.search(/read|write/)), undefined)?.contents.value;
}

test.each([
  ["SamplePipe::write(q, sample);", /Blocking write.*by the host/],
  ["queue board(...);\nSamplePipe::write(board, Scale(a, b), done);", /Non-blocking write.*by the host[^]*`done`/],
  ["while (!done) SamplePipe::write(sample, done);", /Non-blocking write.*in a kernel/],
  ["int x = lane_pipe<3>::read();", /Blocking read.*in a kernel/],
  ["x = SamplePipe::read(q);", /Blocking read.*by the host/],
  ["x = SamplePipe::read(valid);", /Non-blocking read.*in a kernel[^]*undefined/],
])("a call without its declaration is named: %s", (text, form) => expect(hover(text)).toMatch(form));

test.each(["File::read(buffer);", "#include <unistd.h>\nUnixPipe::read(buffer);"])("plain C++ gets none: %s", (text) => {
  expect(hover(text)).toBeUndefined();
});
