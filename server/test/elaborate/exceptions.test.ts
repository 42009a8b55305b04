// An exception costs nothing unless a handler lets the design go on.
import { expect, test } from "vitest";
import { elaborateSource } from "../support/front-end";

async function unwinds(main) {
  const { globals } = await elaborateSource(`#include <sycl/sycl.hpp>
void Check(int n) { if (n < 0) throw std::runtime_error("negative"); }
void Launch() { sycl::queue().single_task([] {}); }
int main(int argc, char**) { ${main} }`);
  return globals.some(({ name }) => name === "(exception in flight)");
}

test.each([
  "Check(argc); Launch();",
  "try { Check(argc); } catch (sycl::exception const&) {} Launch();",
  "try { Check(argc); } catch (std::logic_error const&) {} Launch();",
  "try { Check(argc); } catch (std::exception const& e) { std::cerr << e.what(); std::terminate(); } Launch();",
  "try { Check(argc); } catch (...) { return 1; } Launch();",
  "int status = 0; try { Check(argc); Launch(); } catch (...) { status = 1; } return status;",
  "try { Launch(); } catch (std::runtime_error const&) {} Check(argc); Launch();",
])("a throw just ends the program in: %s", async (main) => expect(await unwinds(main)).toBe(false));

test.each([
  "try { Check(argc); } catch (std::exception const&) {} Launch();",
  "try { Check(argc); } catch (...) { Launch(); return 1; }",
  "for (int i = 0; i < 2; i++) try { Launch(); Check(argc); } catch (...) {}",
])("a throw reaches its handler in: %s", async (main) => expect(await unwinds(main)).toBe(true));
