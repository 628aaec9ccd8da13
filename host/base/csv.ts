// CSV as spreadsheets and scripts both read it.

const ROWS_PER_PIECE = 4096;

/** A cell of text. A leading apostrophe keeps a spreadsheet from taking it for a formula. */
export function textCell(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A cell with a fixed number of decimals, empty for a value that is absent. */
export function numberCell(value: number | undefined, decimals: number): string {
  return value === undefined || Number.isNaN(value) ? "" : value.toFixed(decimals);
}

/** A table's columns, in order: each one's heading, and how to get its cell from a row. */
export type Columns<Row> = Readonly<Record<string, (row: Row) => string>>;

export function* csvTable<Row>(columns: Columns<Row>, rows: Iterable<Row>): Generator<string> {
  const cells = Object.values(columns);
  let lines = [Object.keys(columns).join(",")];
  for (const row of rows) {
    if (lines.length === ROWS_PER_PIECE) {
      yield `${lines.join("\n")}\n`;
      lines = [];
    }
    lines.push(cells.map((cell) => cell(row)).join(","));
  }
  yield `${lines.join("\n")}\n`;
}
