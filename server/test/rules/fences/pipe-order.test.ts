import { expect, test } from "vitest";
import { findingsIn, hostPipe, kernel, pipe, program, rulesIn } from "../../design/support";

const ECHO = "Answer::write(Ask::read());";
const CALL = "Ask::write(1); Answer::read();";
const forever = (body) => `while (true) { ${body} }`;
const pair = (client, server) => program(pipe("Ask") + pipe("Answer"), kernel("Server", server), kernel("Client", client));

test.each([
  ["a request and its reply", pair(CALL, ECHO), 1],
  ["the same in loops", pair(forever(CALL), forever(ECHO)), 1],
  ["a server that polls", pair(CALL, forever("bool ok; int x = Ask::read(ok); if (ok) Answer::write(x);")), 1],
  [
    "a ring of three",
    program(
      pipe("Ask") + pipe("Mid") + pipe("Answer"),
      kernel("A", "Mid::write(Ask::read());"),
      kernel("B", "Answer::write(Mid::read());"),
      kernel("C", CALL),
    ),
    1,
  ],
  ["a host that answers", program(hostPipe("Ask") + hostPipe("Answer"), kernel("Client", CALL), "Answer::write(q, Ask::read(q));"), 1],
  [
    "a host that writes first",
    program(hostPipe("Ask") + hostPipe("Answer"), kernel("Client", CALL), "Answer::write(q, 1); Ask::read(q);"),
    0,
  ],
  ["a server that writes first", pair(CALL, "Answer::write(1); Ask::read();"), 0],
  ["a client that is one request ahead", pair(`Ask::write(0); ${forever(CALL)}`, forever(ECHO)), 0],
  [
    "a client that reads four rounds later",
    pair("for (int i = 0; i < 16; i++) { if (i < 12) Ask::write(i); if (i >= 4) Answer::read(); }", forever(ECHO)),
    0,
  ],
  ["a client that polls", pair(forever("bool ok; Ask::write(1); Answer::read(ok);"), forever(ECHO)), 0],
])("%s", async (_, text, count) => {
  expect(await rulesIn(text)).toEqual(Array(count).fill("pipe-order"));
});

test("the fix puts a fence between the calls", async () => {
  const [{ fixed, related }] = await findingsIn(pair(CALL, ECHO));
  expect(related).toEqual(["Ask::write(1)"]);
  expect(fixed).toContain("Ask::write(1); sycl::atomic_fence(sycl::memory_order::acq_rel, sycl::memory_scope::device); Answer::read();");
  expect(await rulesIn(fixed)).toEqual([]);
});
