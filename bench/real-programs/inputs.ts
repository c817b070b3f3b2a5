// What the real programs work on. Each is of the size that one file of its kind usually has.

const repeat = (count: number, part: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => part(index)).join("");

/** Every fourth section has a mistake, so that the linter has something to say. */
const section = (index: number): string => `
## Step ${index}

Run the **server** on a [free port](https://example.com/ports/${index}), and read
what \`status\` prints. It stops at the _first_ error.${index % 4 ? "" : " "}

- Install the package.
- Copy the settings to \`step-${index}.json\`.

\`\`\`sh
server start --port ${8000 + index}
\`\`\`

| Flag | Does |
| --- | --- |
| \`--watch\` | Restarts at a change |
`;

const shape = (index: number): string => `
  <g id="layer${index}" transform="translate(${index * 4}.000, 0.000)">
    <!-- Shape ${index} -->
    <rect class="box" x="0" y="${index}.50000" width="20.12345" height="10.00000"/>
    <path style="fill:#ff0000;stroke:none" d="M 10.000,${index}.250 L 20.500,20.125 C 25.1,25.2 30.3,25.4 35.5,${index}.6 Z"/>
  </g>`;

const card = (index: number): string => `
    <!-- Card ${index} -->
    <section class="card" id="card-${index}">
      <h2>  Product ${index}  </h2>
      <p style="margin : 0px">It ships in <em>two</em> days. <a href="/products/${index}">Read more</a></p>
    </section>`;

const page = `<!DOCTYPE html>
<html>
  <head>
    <title>Shop</title>
    <style>${repeat(10, (index) => `\n      #card-${index} { color : #ff0000; padding : 0px ${index}px 0px ${index}px }`)}
    </style>
  </head>
  <body>${repeat(20, card)}
    <script>
      document.querySelectorAll(".card").forEach(function (element, position) {
        var isOpen = false;
        element.addEventListener("click", function () {
          isOpen = !isOpen;
          element.title = isOpen ? "Card " + (position + 1) : "";
        });
      });
    </script>
  </body>
</html>
`;

/** The files of the folder that the jobs run in. */
export const inputs: Record<string, string> = {
  "guide.md": `# Guide\n${repeat(16, section)}`,
  "drawing.svg": `<?xml version="1.0"?>
<svg xmlns="http://www.w3.org/2000/svg" width="100.000" height="100.000">
  <style>.box { fill: #0000ff }</style>${repeat(20, shape)}
</svg>
`,
  "page.html": page,
  ".env": `HOST=example.com\n${repeat(20, (index) => `URL_${index}=https://\${HOST}/${index}\n`)}`,
  ...Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`site/page-${index}.html`, page])),
};
