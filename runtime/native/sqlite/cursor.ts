import { fromUnits } from "../../values/code-points.ts";
import { mayBeDamaged, RawText } from "./data.ts";
import { type Datum, MISUSED, SqlError } from "./driver.ts";

export type Row = (Datum | RawText)[];
type Rows = IterableIterator<Datum[]>;

/** The rows of a running query. It keeps one ahead, so that SQLite lets go of its lock as the last is fetched. */
export class Cursor {
  private readonly waiting: Row[] = [];
  private failure: unknown;
  private count = 0;
  private twin: Rows | undefined;
  private twinCount = 0;

  /** `asBlobs` runs the query once more, with each column as a BLOB. `open` has the cursors that hold a lock. */
  constructor(
    private readonly rows: Rows,
    private readonly asBlobs: () => Rows | undefined,
    private readonly open: Set<Cursor>,
  ) {
    open.add(this);
    this.step();
    if (this.failure) throw this.failure;
  }

  get upcoming(): Row | undefined {
    return this.waiting[0];
  }

  next(): Row | undefined {
    const row = this.waiting.shift();
    if (row && this.waiting.length === 0 && this.open.has(this)) this.step();
    else if (!row && this.failure) throw this.failure;
    return row;
  }

  readAhead(): void {
    while (this.open.has(this)) this.step();
  }

  close(): void {
    this.rows.return?.();
    this.twin?.return?.();
    this.open.delete(this);
  }

  private step(): void {
    try {
      const { done, value } = this.rows.next();
      this.count++;
      if (done) this.close();
      else this.waiting.push(value.some(mayBeDamaged) ? this.repaired(value) : value);
    } catch (thrown) {
      this.failure = thrown;
      this.close();
    }
  }

  /** Node has replaced what is not UTF-8, so the bytes come from the same row of the twin query. */
  private repaired(row: Datum[]): Row {
    this.twin ??= this.asBlobs();
    let blobs: Datum[] | undefined;
    for (; this.twinCount < this.count; this.twinCount++) blobs = this.twin?.next().value;
    return row.map((datum, index) => {
      if (!mayBeDamaged(datum)) return datum;
      const bytes = blobs?.[index];
      if (bytes instanceof Uint8Array && bytes.toString() === datum) return new RawText(fromUnits(bytes));
      throw new SqlError(
        MISUSED,
        "pl2js cannot read this text, which may not be UTF-8: select it as CAST(... AS BLOB)",
      );
    });
  }
}
