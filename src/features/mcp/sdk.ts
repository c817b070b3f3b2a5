// The only file that imports the SDK, which an app may not have installed.
import {
  type JSONRPCMessage,
  ProtocolError,
  ProtocolErrorCode,
  parseJSONRPCMessage,
  Server,
  type Tool,
  type Transport,
} from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { attempt } from "../../platform/attempt.ts";
import { Batches } from "./batches.ts";
import type { Progress } from "./progress.ts";
import type { ToolResult } from "./result.ts";

/** One `tools/call`. */
export interface Request {
  readonly name: string;
  readonly values: Readonly<Record<string, unknown>>;
  /** Aborts when the client cancels. */
  readonly signal: AbortSignal;
  /** Present if the client asked for progress. */
  readonly sendProgress: ((progress: Progress) => void) | undefined;
}

/** What the protocol is served from. */
export interface Backend {
  readonly info: { readonly name: string; readonly version: string };
  readonly instructions: string | undefined;
  readonly tools: readonly object[];
  /** Gives the result, or a message if there is no such tool. */
  call(request: Request): Promise<ToolResult> | string;
  write(line: string): void;
  onError(error: Error): void;
}

export interface Connection {
  /** Takes one line from the client. */
  receive(line: string): void;
  /** Answers a line that could not be read. */
  refuse(message: string): void;
  /** Resolves once every request so far has been answered or cancelled. */
  answered(): Promise<void>;
  close(): Promise<void>;
}

/** The requests that wait for an answer, by id, each with its `arguments` as sent: the SDK drops a key `__proto__`. */
type Pending = Map<unknown, unknown>;

function createServer(backend: Backend, pending: Pending): Server {
  const { info, instructions } = backend;
  const server = new Server(info, { capabilities: { tools: {} }, ...(instructions && { instructions }) });
  server.setRequestHandler("tools/list", () => ({ tools: backend.tools as Tool[] }));
  server.setRequestHandler("tools/call", ({ params }, { mcpReq }) => {
    const progressToken = mcpReq._meta?.progressToken;
    const sendProgress = (progress: Progress): void =>
      void mcpReq.notify({ method: "notifications/progress", params: { progressToken, ...progress } }).catch(() => {});
    const sent = Object(pending.get(mcpReq.id));
    const result = backend.call({
      name: params.name,
      values: Object.hasOwn(sent, "__proto__") ? sent : (params.arguments ?? {}),
      signal: mcpReq.signal,
      sendProgress: progressToken === undefined ? undefined : sendProgress,
    });
    if (typeof result === "string") throw new ProtocolError(ProtocolErrorCode.InvalidParams, result);
    return result;
  });
  return server;
}

/** The revisions in which a client may send a list of messages. */
const BATCH_REVISIONS: readonly unknown[] = ["2024-10-07", "2024-11-05", "2025-03-26"];
const MAX_BATCH = 1000;
const NOT_A_MESSAGE = "not a valid JSON-RPC 2.0 message";

/** One line of JSON. Half an emoji, as `slice` leaves it, becomes U+FFFD, since strict parsers refuse the whole line. */
function lineOf(message: object): string {
  const json = JSON.stringify(message);
  if (!json.includes("\\ud")) return `${json}\n`;
  return `${json.replace(/\\(?:\\|ud[89a-f]..)/g, (found) => (found.length > 2 ? "\ufffd" : found))}\n`;
}

/** An error for a message. One whose id is unknown has none, since clients cannot parse an id of `null`. */
function refusal(message: string, data?: unknown, code: number = ProtocolErrorCode.InvalidRequest): object {
  const { id } = Object(data);
  return {
    jsonrpc: "2.0",
    id: typeof id === "string" || typeof id === "number" ? id : undefined,
    error: { code, message },
  };
}

function toMessage(data: unknown): JSONRPCMessage | undefined {
  // Some clients write `null` for what they leave out.
  const { params } = Object(data);
  if (params === null) Reflect.deleteProperty(data as object, "params");
  else if (params?.arguments === null) Reflect.deleteProperty(params, "arguments");
  return attempt(() => parseJSONRPCMessage(data));
}

/**
 * Serves each revision of the protocol. The SDK's own transport is not used: it does not answer invalid JSON, closes
 * the connection at a long line, and writes through `process.stdout`, which is redirected to the calls.
 */
export function connect(backend: Backend): Connection {
  const pending: Pending = new Map();
  let onAnswered: (() => void) | undefined;
  let revision: unknown;
  const write = (message: object): void => backend.write(lineOf(message));
  const batches = new Batches(write);

  function settle(id: unknown, answer?: object): void {
    if (!batches.settle(id, answer) && answer) write(answer);
    if (pending.delete(id) && !pending.size) onAnswered?.();
  }

  const transport: Transport = {
    start: async () => {},
    close: async () => transport.onclose?.(),
    send: async (message) => ("method" in message ? write(message) : settle(message.id, message)),
  };
  const { close } = serveStdio(() => createServer(backend, pending), { transport, onerror: backend.onError });

  function deliver(message: JSONRPCMessage): void {
    if ("method" in message) {
      const { method, params } = message;
      if ("id" in message) pending.set(message.id, params?.["arguments"]);
      if (method === "initialize") revision = params?.["protocolVersion"];
      if (method === "notifications/cancelled") settle(params?.["requestId"]);
    }
    transport.onmessage?.(message);
  }

  function deliverBatch(items: readonly unknown[]): void {
    const [messages, refusals, ids] = [[] as JSONRPCMessage[], [] as object[], new Set<unknown>()];
    for (const item of items) {
      const message = toMessage(item);
      const id = message && "method" in message && "id" in message ? message.id : undefined;
      if (!message) refusals.push(refusal(`an item of the batch is ${NOT_A_MESSAGE}`, item));
      else if (ids.has(id) || pending.has(id)) refusals.push(refusal("the id is that of another request", item));
      else {
        messages.push(message);
        if (id !== undefined) ids.add(id);
      }
    }
    batches.begin([...ids], refusals);
    for (const message of messages) deliver(message);
  }

  function faultInBatch({ length }: readonly unknown[]): string | undefined {
    if (!BATCH_REVISIONS.includes(revision)) return "this revision has no batches; send one message on each line";
    return length && length <= MAX_BATCH ? undefined : `a batch must have 1 to ${MAX_BATCH} messages`;
  }

  function receive(data: unknown): void {
    if (Array.isArray(data)) {
      const fault = faultInBatch(data);
      if (fault) write(refusal(fault));
      else deliverBatch(data);
      return;
    }
    const message = toMessage(data);
    if (message) deliver(message);
    else write(refusal(`the line is ${NOT_A_MESSAGE}`, data));
  }

  return {
    receive(line): void {
      if (!line.trim()) return;
      const data: unknown = attempt(() => JSON.parse(line));
      if (data !== undefined) receive(data);
      else write(refusal("the line is not JSON; send one message on each line", data, ProtocolErrorCode.ParseError));
    },
    refuse: (message) => write(refusal(message)),
    answered: () =>
      new Promise((resolve) => {
        onAnswered = resolve;
        if (!pending.size) resolve();
      }),
    close,
  };
}
