/** Lays rows out in columns aligned on the left. An empty row is an empty line. */
export function columns(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach(({ length }, i) => (widths[i] = Math.max(widths[i] ?? 0, length)));
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  );
}
