// The command lines of cp, curl and docker run, declared with no cast. The type tests check the same files.
import { describe } from "bun:test";
import { cases } from "../../support/cases.ts";
import cp from "../../types/fixtures/real/cp.ts";
import curl from "../../types/fixtures/real/curl.ts";
import dockerRun from "../../types/fixtures/real/docker-run.ts";

const cpLines = [
  ["-rv a b dir", { recursive: true, verbose: true, paths: ["a", "b", "dir"] }],
  ["a b -R", { recursive: true }],
  ["-a a b", { recursive: true, noDereference: true, preserve: ["all"] }],
  ["-p a b", { preserve: ["mode", "ownership", "timestamps"] }],
  ["--preserve a b", { preserve: ["mode", "ownership", "timestamps"], paths: ["a", "b"] }],
  ["--preserve=mode,links --no-preserve=xattr a b", { preserve: ["mode", "links"], noPreserve: ["xattr"] }],
  ["-in a b", { interactive: false, noClobber: true }],
  ["-n -i a b", { interactive: true, noClobber: false }],
  ["-LPH a b", { dereference: false, noDereference: false, followArguments: true }],
  ["-bS -old a b", { backup: "existing", suffix: "-old" }],
  ["--backup=numbered --reflink a b", { backup: "numbered", reflink: "always" }],
  ["-t dir a", { targetDirectory: "dir", paths: ["a"] }],
  ["--sparse always -T -- -a b", { sparse: "always", noTargetDirectory: true, paths: ["-a", "b"] }],
  ["-Z --context a b", { defaultContext: true, context: "" }],
];
const curlLines = [
  ["-fsSL URL", { fail: true, silent: true, showError: true, location: true, urls: ["URL"] }],
  [
    ["-XPOST", "-H", "A: b", "-H", "A: c", "-d", "x=1", "URL"],
    { request: "POST", header: ["A: b", "A: c"], data: ["x=1"] },
  ],
  ["-sLo- URL", { output: ["-"] }],
  ["-C - -O URL -O URL2", { continueAt: "-", remoteName: 2, urls: ["URL", "URL2"] }],
  ["--json {} -m .5 --retry 3 URL", { json: ["{}"], maxTime: 0.5, retry: 3 }],
  ["-s --no-silent -u me:pw URL", { silent: false, user: "me:pw" }],
  [["-A", "", "-d", "--x", "-w", "%{http_code}", "URL"], { userAgent: "", data: ["--x"], writeOut: "%{http_code}" }],
  ["-F f=@a -F f=@b URL", { form: ["f=@a", "f=@b"] }],
];
const dockerLines = [
  [
    "-it --rm ubuntu bash -c ls",
    { interactive: true, tty: true, rm: true, image: "ubuntu", command: ["bash", "-c", "ls"] },
  ],
  ["-dp 80:80 -e A=1 -e B -v a:/b nginx", { detach: true, publish: ["80:80"], env: ["A=1", "B"], volume: ["a:/b"] }],
  ["-h box alpine --help", { hostname: "box", command: ["--help"] }],
  ["--sig-proxy=false --no-healthcheck -t=false alpine", { sigProxy: false, noHealthcheck: true, tty: false }],
  [
    "--memory-swap -1 --oom-score-adj -500 --cpus 1.5 -m512m alpine",
    { memorySwap: "-1", oomScoreAdj: -500, cpus: 1.5, memory: "512m" },
  ],
  [
    "--sysctl a.b=1 --log-opt max-size=1m --log-opt labels=a,b alpine",
    { sysctl: { "a.b": "1" }, logOpt: { "max-size": "1m", labels: "a,b" } },
  ],
  [
    "-a STDOUT --net host --ip6 ::1 --entrypoint= alpine",
    { attach: ["stdout"], network: ["host"], ip6: "::1", entrypoint: "" },
  ],
];

describe("cp", () => cases(cp, cpLines));
describe("curl", () => cases(curl, curlLines));
describe("docker run", () => cases(dockerRun, dockerLines));
