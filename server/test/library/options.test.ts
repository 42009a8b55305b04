import { expect, test } from "vitest";
import { interpretSource } from "../support/interpreter";

const CXXOPTS = `
  cxxopts::Options options("bench");
  options.add_options()("n,size", "", cxxopts::value<int>(size)->default_value("64"))("v,verbose", "")
    ("rounds", "", cxxopts::value<long>()->default_value("2"));
  options.parse_positional({"rounds"});
  auto given = options.parse(argc, argv);`;

const BOOST = `
  namespace po = boost::program_options;
  po::options_description options("bench");
  options.add_options()("size,n", po::value<int>(&size)->default_value(64), "")("verbose,v", "")
    ("rounds", po::value<long>()->default_value(2), "");
  po::positional_options_description operands;
  operands.add("rounds", 1);
  po::variables_map given;
  po::store(po::command_line_parser(argc, argv).options(options).positional(operands).run(), given);
  po::notify(given);`;

test.each([
  ["", [64n, 0n, 2n]],
  ["--size=5 9", [5n, 0n, 9n]],
  ["--verbose 9 --size 5", [5n, 1n, 9n]],
  ["-vn5 -- -3", [5n, 1n, -3n]],
])("option parsers read the arguments '%s'", async (line, expected) => {
  for (const parser of [CXXOPTS, BOOST]) {
    const { words } = await interpretSource(
      `#include <sycl/sycl.hpp>
      using Told = sycl::ext::intel::experimental::pipe<class ToldId, long>;
      int main(int argc, char** argv) {
        sycl::queue q;
        int size;
        ${parser}
        for (long value : {long(size), long(given.count("verbose")), given["rounds"].as<long>()}) Told::write(q, value);
      }`,
      { arguments: line.split(" ").filter(Boolean) },
    );
    expect(words.Told).toEqual(expected);
  }
});
