// CSV as spreadsheets and scripts both read it.

const ROWS_PER_PIECE = 4096;
/** For up to three decimals, each fraction as it is written. */
const FRACTIONS = [0, 1, 2, 3].map((decimals) =>
  Array.from({ length: 10 ** decimals }, (_, units) =>
    decimals > 0 ? `.${String(units).padStart(decimals, "0")}` : "",
  ),
);

/** A cell of text. A leading apostrophe keeps a spreadsheet from taking it for a formula. */
export function textCell(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A cell with a fixed number of decimals, empty for a value that is absent. */
export function numberCell(value: number | undefined, decimals: number): string {
  if (value === undefined || Number.isNaN(value)) return "";
  const fractions = FRACTIONS[decimals];
  const scaled = Math.abs(value) * fractions?.length;
  const units = Math.round(scaled);
  // Near a tie the product's own rounding could decide, so the slow, exact way is taken.
  if (!(scaled < 2 ** 32 && Math.abs(scaled - units) < 0.499)) return value.toFixed(decimals);
  const whole = Math.floor(units / fractions.length);
  return `${value < 0 ? "-" : ""}${whole}${fractions[units - whole * fractions.length]}`;
}

/** A table's columns, in order: each one's heading, and how to get its cell from a row. */
export type Columns<Row> = Readonly<Record<string, (row: Row) => string>>;

export function* csvTable<Row>(columns: Columns<Row>, rows: Iterable<Row>): Generator<string> {
  const cells = Object.values(columns);
  const texts = Object.keys(columns);
  let lines = [texts.join(",")];
  for (const row of rows) {
    if (lines.length === ROWS_PER_PIECE) {
      yield `${lines.join("\n")}\n`;
      lines = [];
    }
    for (let at = 0; at < cells.length; at++) texts[at] = cells[at](row);
    lines.push(texts.join(","));
  }
  yield `${lines.join("\n")}\n`;
}
