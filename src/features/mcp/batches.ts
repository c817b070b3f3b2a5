/** One list of messages, whose answers go back as one list. */
interface Batch {
  readonly answers: object[];
  /** How many of its requests are neither answered nor cancelled. */
  open: number;
}

/** Holds back the answers to the requests of a batch until the last is there. */
export class Batches {
  private readonly byRequest = new Map<unknown, Batch>();
  private readonly write: (answers: object[]) => void;

  constructor(write: (answers: object[]) => void) {
    this.write = write;
  }

  /** Begins a batch of the requests with these ids. `refusals` answers its invalid messages. */
  begin(ids: readonly unknown[], refusals: object[]): void {
    const batch = { answers: refusals, open: ids.length };
    for (const id of ids) this.byRequest.set(id, batch);
    this.flush(batch);
  }

  /** Takes a request's answer, or none if it was cancelled. Gives whether the request is in a batch. */
  settle(id: unknown, answer?: object): boolean {
    const batch = this.byRequest.get(id);
    if (!batch) return false;
    this.byRequest.delete(id);
    if (answer) batch.answers.push(answer);
    batch.open--;
    this.flush(batch);
    return true;
  }

  private flush({ open, answers }: Batch): void {
    if (!open && answers.length) this.write(answers);
  }
}
