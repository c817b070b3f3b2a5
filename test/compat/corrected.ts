// The cases of each release whose result was changed on purpose. A change that stops a working program does not belong
// here: mend it. Each name must fail, so remove one that passes again.

const help = (...names) => names.map((name) => `help/help: ${name}`);

const snapshots = [
  ...help("ship deploy --help, piped", "ship db migrate -h, piped", "ship db migrate --help, piped"),
  ...help("ship db migrate --help, at 40 columns", "ship db migrate --help, at 80 columns"),
  "reference/reference: markdown > of a whole program",
];

export const corrected = [
  {
    why: "Help lists groups as rules, shows a conflict on both options, and puts long help below its option",
    "0.1.0": snapshots,
    "0.2.0": snapshots,
  },
  {
    why: "The sections of help share one column",
    "0.1.0": help("ship --help, piped", "order, headings and the author's own text"),
  },
  {
    why: "A placeholder is the last word of the option's name, and the usage line shows one value",
    "0.1.0": help('the usage line of {"outDir":{"required":true,"numArgs":[1,3]}} {"hidden":{"hide":true}}'),
  },
  {
    why: "A bug such as a TypeError also prints its cause and its place in the source. The exit code is the same.",
    "0.1.0": [
      "run/run: failures > [TypeError: two\n  lines]",
      "run/run: failures > [RangeError]",
      "integration/pipes: crash exits 1",
      "integration/repl: piped, 'repl' has no banner or prompt, and fails if a line did",
      "integration/repl: piped, 'remember' has no banner or prompt, and fails if a line did",
    ],
  },
  {
    why: "Colour codes from any library pass in log lines and cells, where they were shown as text",
    "0.2.0": [
      ...[0, 1, 2, 3, 4].map(
        (row) => `kit/display: logger > a code that the app has used counts only where it was painted: ${row}`,
      ),
      'kit/table: a cell of "a\\tb\\r\\n\\u001b[31m\u202e"',
      "kit/table: a code that the app has used is still text in a cell",
    ],
  },
  {
    why: "Text after an unused YAML anchor is read, as in 0.1.0, with a warning",
    "0.2.0": ['config/formats: a.yaml with "name: &hunter2 def" is refused with its line, cause and remedy'],
  },
  {
    why: "A tool's schema has no `const` or `propertyNames`, which some models refuse. The call checks the same rules.",
    "0.2.0": [
      'mcp/inputs: option {"type":"boolean","required":true}',
      'mcp/inputs: option {"negatable":true}',
      'mcp/inputs: option {"keyValue":true,"type":"integer","default":{"a":1}}',
      'mcp/inputs: option {"keyValue":true,"required":true}',
    ],
  },
  {
    why: "A tool's input that is null counts as not given, where the call failed",
    "0.2.0": [
      'mcp/inputs: option {"help":"Short","longHelp":"Long"}',
      "mcp/inputs: bad input is told its cause and remedy, with no usage line",
    ],
  },
  {
    why: "What a tool printed stands beside its result, since some clients pass on nothing else",
    "0.2.0": [
      "mcp/tools: secrets are masked in text, data and failures",
      "mcp/tools: results > nothing is both text and data",
    ],
  },
];
