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

/**
 * Serves both revisions of the protocol. The SDK's own transport is not used: it does not answer invalid JSON, closes
 * the connection at a long line, and writes through `process.stdout`, which is redirected to the calls.
 */
export function connect(backend: Backend): Connection {
  const pending: Pending = new Map();
  let onAnswered: (() => void) | undefined;
  const settle = (id: unknown): void => {
    if (pending.delete(id) && !pending.size) onAnswered?.();
  };
  const write = (message: object): void => backend.write(`${JSON.stringify(message)}\n`);
  const refuse = (code: number, message: string, id: unknown = null): void =>
    write({ jsonrpc: "2.0", id, error: { code, message } });

  const transport: Transport = {
    start: async () => {},
    close: async () => transport.onclose?.(),
    async send(message): Promise<void> {
      write(message);
      if (!("method" in message)) settle(message.id);
    },
  };
  const { close } = serveStdio(() => createServer(backend, pending), { transport, onerror: backend.onError });

  function read(line: string): JSONRPCMessage | undefined {
    let data: { id?: unknown } | null | undefined;
    try {
      data = JSON.parse(line);
      return parseJSONRPCMessage(data);
    } catch {
      const id = typeof data?.id === "string" || typeof data?.id === "number" ? data.id : null;
      if (data === undefined)
        refuse(ProtocolErrorCode.ParseError, "the line is not JSON; send one message on each line");
      else refuse(ProtocolErrorCode.InvalidRequest, "the line is not one valid JSON-RPC 2.0 message", id);
      return undefined;
    }
  }

  return {
    receive(line): void {
      const message = line.trim() ? read(line) : undefined;
      if (!message) return;
      if ("method" in message && "id" in message) pending.set(message.id, message.params?.["arguments"]);
      else if ("method" in message && message.method === "notifications/cancelled")
        settle(message.params?.["requestId"]);
      transport.onmessage?.(message);
    },
    refuse: (message) => refuse(ProtocolErrorCode.InvalidRequest, message),
    answered: () =>
      new Promise((resolve) => {
        onAnswered = resolve;
        if (!pending.size) resolve();
      }),
    close,
  };
}
