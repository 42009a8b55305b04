// Random classes, whose sizes, offsets and bit-fields must be where g++ puts them. LAYOUT_SEEDS asks for more.
import { expect, test } from "vitest";
import { seenByPipeLens, seenNatively } from "../support/beside-compiler";

const INTEGERS = { bool: 8, char: 8, short: 16, int: 32, unsigned: 32, long: 64 };
const SCALARS = [...Object.keys(INTEGERS), "float", "double", "long double", "__int128", "void*"];

function randomClasses(seed) {
  const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
  const pick = (items) => items[below(items.length)];
  const sometimes = (odds, text) => (below(odds) === 0 ? text : "");
  const [classes, lines, checks] = [[], [], []];
  for (let index = 0; index < 60; index++) {
    const name = `C${index}`;
    const isUnion = below(8) === 0;
    const usable = classes.filter(({ depth }) => depth < 3);
    const bases = isUnion ? [] : [...new Set(Array.from({ length: below(3) }, () => pick(usable)))].filter((base) => base && !base.isUnion);
    const parts = [...bases];
    let hasData = false;
    const members = Array.from({ length: below(5) }, (_, at) => {
      const member = `m${index}_${at}`;
      if (below(3) === 0) {
        const [type, bits] = pick(Object.entries(INTEGERS));
        if (below(4) === 0) return `${type} : ${below(2) * below(bits)};`;
        checks.push(`{ Image<${name}> image; image->${member} = -1; SEE(image.Digest()); }`);
        return `${type} ${member} : ${1 + below(bits)};`;
      }
      const inner = !isUnion && below(4) === 0 ? pick(usable) : undefined;
      if (inner) parts.push(inner);
      hasData = true;
      checks.push(`SEE(offsetof(${name}, ${member}));`);
      const attribute = sometimes(10, ` __attribute__((${pick(["packed", "aligned(2)", "aligned(16)"])}))`);
      return `${inner?.name ?? pick(SCALARS)} ${member}${sometimes(5, "[3]")}${attribute};`;
    });
    const extras = isUnion ? "" : sometimes(4, `${name}() {}`) + sometimes(6, `virtual void f${index}() {}`);
    // A virtual base without data can share its table's pointer, and the size is then unknown.
    const baseList = bases.map((base) => (base.hasData ? sometimes(4, "virtual ") : "") + base.name).join(", ");
    const packing = sometimes(6, pick(["1", "2", "4"]));
    const attribute = sometimes(8, pick(["__attribute__((packed))", "alignas(32)"]));
    lines.push(
      packing && `#pragma pack(push, ${packing})`,
      `${isUnion ? "union" : "struct"} ${attribute} ${name} ${baseList && `: ${baseList}`} { ${members.join(" ")} ${extras} };`,
      packing && "#pragma pack(pop)",
    );
    checks.push(`SEE(sizeof(${name})); SEE(alignof(${name}));`);
    classes.push({ name, isUnion, hasData, depth: 1 + Math.max(0, ...parts.map(({ depth }) => depth)) });
  }
  return `#include "cases.hpp"
template <class T> struct Image {
  alignas(32) unsigned char bytes[4096] = {};
  T* operator->() { return (T*)bytes; }
  long Digest() { int at = 0; while (!bytes[at]) at++; return at * 256 + bytes[at]; }
};
${lines.filter(Boolean).join("\n")}
CASE(layout) {
${checks.join("\n")}
}`;
}

test.each(Array.from({ length: Number(process.env.LAYOUT_SEEDS ?? 2) }, (_, index) => index + 1))(
  "classes from seed %i are laid out as by g++",
  async (seed) => {
    const text = randomClasses(seed * 7919);
    expect(await seenByPipeLens(text)).toEqual(seenNatively(text));
  },
  60_000,
);
