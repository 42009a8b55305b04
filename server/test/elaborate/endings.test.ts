import { expect, test } from "vitest";
import { checkSource, SYCL_INCLUDES } from "../support/check";

const HEAD = `${SYCL_INCLUDES}
  using Words = sycl::ext::intel::experimental::pipe<class WordsId, int>;
  sycl::queue q;
  int total = 0;
  template <class = void> void Serve() { q.single_task<class Server>([] { while (true) Words::read(); }); }
  void Send(int count) { for (int i = 0; i < count; i++) Words::write(q, i); }
  struct Digit { int digit; ~Digit() { total = total * 10 + digit; } };
  struct Last { ~Last() { Send(total); } };`;

async function run(text: string) {
  const [{ pipes, simulation }] = (await checkSource(HEAD + text, { advice: false })).designs;
  return { words: pipes[0].traffic?.writes, outcome: simulation?.outcome, notes: simulation?.assumptions.map(({ message }) => message) };
}

test.each([
  ["return 0;", 4321],
  ["exit(0);", 4321],
  ["quick_exit(0);", 0],
])("statics end in the reverse order of their construction after `%s`", async (ending, words) => {
  const text = `Last last; Digit first{1}; std::unique_ptr<Digit> second(new Digit{2});
    void Touch() { static Digit third{3}; }
    void Never() { static Digit never{9}; }
    int main() { Serve(); Touch(); atexit([] { total = 4; }); Touch(); ${ending} }`;
  expect(await run(text)).toMatchObject({ words, outcome: "completed" });
});

test("a failing assert ends the host, and the run says so", async () => {
  const ended = await run("int main() { Serve(); for (int i = 0; i < 9; i++) { assert(i < 3); Send(2); } }");
  expect(ended).toMatchObject({ words: 6, notes: ["The program ends here with a failure."] });
});

test("an assert in a kernel is no hardware", async () => {
  const text =
    "int main() { q.single_task<class Sink>([] { for (int i = 0; i < 5; i++) assert(Words::read() < 0); }); Send(5); q.wait(); }";
  expect(await run(text)).toEqual({ words: 5, outcome: "completed", notes: [] });
});

test.each(["if (n < 3) exit(1);", "assert(n >= 3);"])(
  "`%s` on unknown input is an error check, and withholds no verdict",
  async (check) => {
    const text = `int main() { int n; std::cin >> n; ${check} q.single_task<class Sink>([] { Words::read(); Words::read(); }); Send(1); q.wait(); }`;
    expect((await run(text)).outcome).toBe("deadlock");
  },
);

test.each([
  ["destructor", "__attribute__((destructor)) void Finish() { Send(1); } int main() { Serve(); }"],
  ["cleanup", "void Finish(int*) { Send(1); } int main() { Serve(); int x __attribute__((cleanup(Finish))) = 0; }"],
  ["member initialisers", 'struct S { int x; S() try : x(std::stoi("?")) {} catch (...) { Send(1); } }; int main() { Serve(); S s; }'],
])("code that is not run is listed: %s", async (what, text) => {
  expect((await run(text)).notes).toContainEqual(expect.stringContaining(what));
});

test("a limit that is reached in a kernel is named", async () => {
  const { diagnostics } = await checkSource(`${HEAD} int main() { q.single_task<class K>([] { int a[1L << 40]; }); }`, { advice: false });
  expect(diagnostics.map(({ message }) => message)).toContainEqual(expect.stringContaining("arrayElements"));
});
