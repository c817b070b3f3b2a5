// Draws text with colour codes as terminal windows.
const CELL = { width: 8.4, height: 20 };
const [PADDING, GAP, TITLE_HEIGHT] = [14, 12, 30];
const INK = { 31: "#ff7b72", 32: "#56d364", 33: "#e3b341", 34: "#79c0ff", 35: "#d2a8ff", 36: "#56d4dd" };
const FONT = "ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const ESCAPE = "\x1b";

const round = (number) => Math.round(number * 10) / 10;

function restyled(style, code) {
  if (code === 0) return {};
  if (code === 1) return { ...style, "font-weight": "bold" };
  if (code === 2) return { ...style, "fill-opacity": 0.6 };
  if (code === 22) return { ...style, "font-weight": undefined, "fill-opacity": undefined };
  if (code === 4 || code === 24) return { ...style, "text-decoration": code === 4 ? "underline" : undefined };
  if (code === 39 || INK[code]) return { ...style, fill: INK[code] };
  throw new Error(`the picture cannot show the colour code ${code}`);
}

/** Each run of words gets its own place and length, so the columns line up in any font. */
function lineOf(line, y) {
  const spans = [];
  let style = {};
  let column = 0;
  for (const [index, part] of line.split(new RegExp(`${ESCAPE}\\[([\\d;]*)m`)).entries()) {
    if (index % 2) {
      style = part.split(";").map(Number).reduce(restyled, style);
      continue;
    }
    if (part.includes(ESCAPE)) throw new Error(`the picture cannot show ${JSON.stringify(part)}`);
    const attributes = Object.entries(style).flatMap(([name, value]) => (value ? ` ${name}="${value}"` : []));
    for (const { 0: words, index: at } of part.matchAll(/\S+(?: \S+)*/g)) {
      const place = `x="${round(PADDING + (column + at) * CELL.width)}" y="${y}"`;
      const length = `textLength="${round(words.length * CELL.width)}"`;
      spans.push(`<text ${place} ${length}${attributes.join("")}>${Bun.escapeHTML(words)}</text>`);
    }
    column += part.length;
  }
  return spans.join("");
}

const heightOf = ({ lines }) => TITLE_HEIGHT + lines.length * CELL.height + PADDING;

function windowOf({ title, lines }, { x, y, width, height }) {
  return [
    `<g transform="translate(${x} ${y})">`,
    `<rect width="${width}" height="${height}" rx="8" fill="#161b22" stroke="#30363d"/>`,
    `<text x="${PADDING}" y="20" font-size="12" fill="#8b949e">${Bun.escapeHTML(title)}</text>`,
    ...lines.map((line, row) => lineOf(line, TITLE_HEIGHT + (row + 1) * CELL.height - 4)).filter(Boolean),
    "</g>",
  ];
}

/** `stacks` stand side by side, each `{ columns, windows }`, and a window is `{ title, lines }`. */
export function svg(description, stacks) {
  const height = Math.max(
    ...stacks.map(({ windows }) => windows.reduce((sum, one) => sum + heightOf(one) + GAP, -GAP)),
  );
  const parts = [];
  let x = 0;
  for (const { columns, windows } of stacks) {
    const width = Math.ceil(columns * CELL.width) + 2 * PADDING;
    let y = 0;
    for (const one of windows) {
      parts.push(...windowOf(one, { x, y, width, height: one === windows.at(-1) ? height - y : heightOf(one) }));
      y += heightOf(one) + GAP;
    }
    x += width + GAP;
  }
  const size = `width="${x - GAP}" height="${height}" viewBox="0 0 ${x - GAP} ${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="${FONT}" font-size="14" fill="#e6edf3">`,
    `<title>${Bun.escapeHTML(description)}</title>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}
