// Seeded mutations of a valid file, as accidents and careless programs make them.

const EDGE_BYTES = [0, 1, 2, 0x7f, 0x80, 0xfe, 0xff];
const EDGE_FIGURES = "0 -1 1 0.5 255 65536 2147483648 999999999999999 1e-300 1e999 NaN".split(" ");
const MARKS = [...'\n\r\t ,;:"<>[]{}()#!~/\\&\0', "\ufeff", "__proto__", "constructor"];
/** Headers are a small part of a file, and hold most of what can go wrong. */
const HEAD_BYTES = 700;

function placeIn(bytes, random) {
  const end = random.uniform() < 0.6 ? Math.min(HEAD_BYTES, bytes.length) : bytes.length;
  return Math.floor(random.uniform(0, end));
}

function spliced(bytes, at, length, insert = []) {
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(insert), bytes.subarray(at + length)]);
}

function withFigure(bytes, at, random, keepsLength) {
  const found = /\d[\d.]*/.exec(bytes.toString("latin1", at, at + 200));
  if (!found) return bytes;
  const figure = random.pick(EDGE_FIGURES);
  return spliced(bytes, at + found.index, keepsLength ? figure.length : found[0].length, figure);
}

const lengthOf = (random) => Math.floor(random.logUniform(1, 2000));

const MUTATIONS = [
  (bytes, at, random) => spliced(bytes, at, 1, [bytes[at] ^ (1 << (random.int32() & 7))]),
  (bytes, at, random) => spliced(bytes, at, 1, [random.pick(EDGE_BYTES)]),
  (bytes, at, random) => spliced(bytes, at & ~1, 4, Array(4).fill(random.pick(EDGE_BYTES))),
  (bytes, at, random) => withFigure(bytes, at, random, true),
  (bytes, at, random) => withFigure(bytes, at, random, false),
  (bytes, at, random) =>
    spliced(bytes, at, 0, random.pick(MARKS).repeat(random.pick([1, 1, 3000]))),
  (bytes, at, random) => spliced(bytes, at, lengthOf(random)),
  (bytes, at, random) =>
    spliced(bytes, placeIn(bytes, random), 0, bytes.subarray(at, at + lengthOf(random))),
  (bytes, at) => bytes.subarray(0, at),
];

export function mutated(content, random) {
  let bytes = Buffer.from(content);
  for (let left = random.pick([1, 1, 2, 5]); left > 0; left--)
    bytes = random.pick(MUTATIONS)(bytes, placeIn(bytes, random), random);
  return bytes;
}
