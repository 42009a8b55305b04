import { expect, test } from "vitest";
import { interpretSource, Outside } from "../support/interpreter";

const DISK = {
  "numbers.txt": { kind: "file", path: "/design/numbers.txt", bytes: 5 },
  "/secret": { kind: "refused", reason: "lies elsewhere", remedy: "Allow it." },
};
const files = {
  find: (path) => ({ ...(DISK[path] ?? { kind: "absent" }), tried: [], stamp: "" }),
  read: () => Buffer.from("12 34"),
  list: () => [],
};

/** `Tell(x)` makes x a word of the result; an unknown one is undefined. The interpreter stops at any branch on an unknown. */
async function run(body, options = {}) {
  const outside = new Outside({ files, ...options });
  const { words, ending } = await interpretSource(
    `#include <sycl/sycl.hpp>
    using Told = sycl::ext::intel::experimental::pipe<class ToldId, long>;
    int main() {
      sycl::queue q;
      auto Tell = [&](long value) { Told::write(q, value); };
      ${body}
    }`,
    { outside },
  );
  expect(ending.kind).toBe("returned");
  return {
    told: words.Told.map((word) => (word === undefined ? word : Number(word))),
    notes: outside.notes.map(({ message }) => message),
    outside,
  };
}

const READ_TWO = (path) => `std::ifstream in("${path}"); int a = 1, b = 2; Tell(in.is_open()); in >> a >> b; Tell(a + b); Tell(bool(in));`;

test("a file that is read is listed", async () => {
  const { told, notes, outside } = await run(READ_TWO("numbers.txt"));
  expect([told, notes, outside.inputs, outside.absent]).toEqual([[1, 46, 1], [], ["/design/numbers.txt"], []]);
});

test("an absent file does not open, or on a second run opens with unknown content", async () => {
  const first = await run(READ_TWO("none.txt"));
  expect([first.told, first.outside.absent]).toEqual([[0, 3, 0], ["none.txt"]]);
  const second = await run(READ_TWO("none.txt"), { absentFilesOpen: true });
  expect(second.told).toEqual([1, undefined, undefined]);
  expect(second.notes).toEqual([expect.stringMatching(/`none.txt` was not found.*--working-directory/)]);
});

test.each([false, true])("a file with an empty name asks for arguments, not for a working directory", async (absentFilesOpen) => {
  const { outside } = await run(READ_TWO(""), { absentFilesOpen });
  expect(outside.notes).toMatchObject([{ message: expect.stringMatching(/empty name.*arguments\.$/), cure: "arguments" }]);
});

test("a refused file opens with unknown content, and a note says why", async () => {
  const { told, notes, outside } = await run(READ_TWO("/secret"));
  expect([told, outside.inputs]).toEqual([[1, undefined, undefined], []]);
  expect(notes).toEqual(["`/secret` lies elsewhere, so it is not read and its content is unknown. Allow it."]);
});

test.each([
  "std::cin >> n",
  "std::cin.read((char*)&n, 4)",
  "n = std::cin.peek()",
  "n = std::cin.get()",
  'scanf("%d %d", &other, &n)',
  "n = getchar()",
  "fread(&n, 4, 1, stdin)",
  "std::getline(std::cin, line); n = line.size()",
  "std::cin >> line; n = std::stoi(line)",
  "std::cin >> line; n = atoi(line.c_str())",
  "std::getline(std::cin, line); std::istringstream(line) >> n",
  "std::cin >> other; std::stringstream text; text << other << 1.5; text >> n",
  'std::cin >> other; char text[20]; sprintf(text, "%d%s", other, "0"); sscanf(text, "%d", &n)',
  "std::cin >> other; n = std::to_string(other).size()",
  'std::cin >> other; std::ofstream("copy") << other; std::ifstream("copy") >> n',
  "std::random_device device; n = std::uniform_int_distribution<>(1, 6)(device)",
])("unknown input gives an unknown without a guess: %s", async (statements) => {
  expect((await run(`int n = 5, other; std::string line; ${statements}; Tell(n);`)).told).toEqual([undefined]);
});

test.each(["srand(time(nullptr)); Tell(rand());", "std::mt19937 engine(std::random_device()()); Tell(engine());"])(
  "a seed that is not known becomes 1, and is listed: %s",
  async (body) => {
    const { told, notes } = await run(body);
    // The first numbers of glibc's rand and of mt19937, from the seed 1.
    expect(told).toEqual([body.includes("srand") ? 1804289383 : 1791095845]);
    expect(notes).toEqual([expect.stringContaining("seed")]);
  },
);

test("the environment is empty, and the run says so", async () => {
  const { told, notes } = await run('Tell(getenv("COUNT") == nullptr);');
  expect([told, notes]).toEqual([[1], ["The environment variable `COUNT` is taken to be unset."]]);
});

test("a run without its writes asks for them only if it reads one back", async () => {
  const write = 'std::ofstream("out") << 7;';
  expect((await run(write + READ_TWO("numbers.txt"), { writesDropped: true })).outside.needsWrites).toBe(false);
  expect((await run(write + READ_TWO("out"), { writesDropped: true })).outside.needsWrites).toBe(true);
});

test("a file cannot be created in a folder that is absent", async () => {
  const create = 'Tell(std::ofstream("out/a/x.txt").is_open());';
  const { told, notes } = await run(`${create} std::filesystem::create_directories("out/a"); ${create}`);
  expect([told, notes[0]]).toEqual([[0, 1], expect.stringContaining("Nothing can be created")]);
  expect((await run(create, { absentFilesOpen: true })).told).toEqual([1]);
});
